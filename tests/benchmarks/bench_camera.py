"""`casagrande serve --sim --camera` in real time: the wait for pictures, the drive, and memory."""

import argparse
import json
import os
import sqlite3
import sys
import time
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from controller.cli.assembly.places import data_folder
from controller.records.files import FILE_NAME
from hw_sim.remote import LARGEST_MESSAGE_BYTES, connect
from tests.controller.web.browser import KIOSK, chromium
from tests.controller.web.process import check_height, served

# The time of the first frame in which the pictures of a review have loaded.
WATCH = """() => {
  window.shownAt = null;
  const look = () => {
    const shown = [...document.querySelectorAll(".photo-finish img")];
    if (shown.length && shown.every((img) => img.naturalWidth)) window.shownAt = Date.now() / 1000;
    else requestAnimationFrame(look);
  };
  look();
}"""


def call(world, name, *arguments):
    world.send(json.dumps(["call", name, arguments, {}]).encode())
    return json.loads(world.recv(LARGEST_MESSAGE_BYTES))[1]


def trial(station, page, world, reaction_s):
    """Seconds from the cam's rest to the pictures, the worst error of rate, pictures missing."""
    call(world, "mix_for", 25)
    call(world, "fill_cup")
    call(world, "watch_groove", reaction_s, reaction_s)
    page.wait_for_function("() => !document.querySelector('.photo-finish')")
    page.evaluate(WATCH)
    station.post("start")
    time.sleep(5)
    moved_s = 0.0
    while not (shown_at := page.evaluate("shownAt")):
        if (now := call(world, "snapshot"))["speed_rev_s"]:
            moved_s = now["now_s"]
        assert now["now_s"] < moved_s + 20, "No pictures came. Is the computer overloaded?"
        time.sleep(0.02)
    wait_s = shown_at - (time.time() - time.monotonic()) - moved_s
    last = station.get("samples/1")["trials"][-1]
    path = f"samples/1/trials/{last['number']}"
    impacts_s = call(world, "impact_times_s")[-last["blows"] - last["late_blows"] :][
        : last["blows"]
    ]
    missing = sum(each["state"] != "kept" for each in station.get(f"{path}/pictures")["pictures"])
    station.post(f"{path}/reject", reason="Benchmark")
    return wait_s, max(abs(1 / (b - a) - 2) for a, b in pairwise(impacts_s)), missing


def peak_memory_mb(pid):
    """Station, drive and camera. The world's process stands for the hardware."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    children = [child for task in tasks for child in (task / "children").read_text().split()]
    own = [p for p in (pid, *children) if b"hw_sim" not in Path(f"/proc/{p}/cmdline").read_bytes()]
    assert len(own) == 3
    statuses = (Path(f"/proc/{each}/status").read_text() for each in own)
    return [int(status.split("VmHWM:")[1].split()[0]) / 1000 for status in statuses]


def kilobytes_a_trial(data):
    with closing(sqlite3.connect(data_folder(data, sim=True) / FILE_NAME)) as db:
        sizes = db.execute(
            "SELECT sum(length(jpeg)) + length(data) FROM pictures "
            "JOIN entries ON sequence = entry GROUP BY entry"
        )
        return max(size for (size,) in sizes) / 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=6)
    count = parser.parse_args().trials
    with TemporaryDirectory() as name, chromium() as browser:
        data, env = Path(name, "data"), os.environ | {"XDG_CONFIG_HOME": name, "TMPDIR": name}
        check_height(data)
        with served(data, env, "--camera") as station:
            (address,) = Path(name).glob("casagrande-sim-*/world")
            page = browser.new_page(viewport=KIOSK)
            page.goto(station.url)
            station.post("samples")
            with connect(str(address)) as world:
                reactions_s = (0.2 + 1.8 * number / max(1, count - 1) for number in range(count))
                trials = [trial(station, page, world, each) for each in reactions_s]
            waits_s, errors, missing = zip(*trials, strict=True)
            station.client.get("export?format=pdf&sample=1").raise_for_status()
            memory_mb = peak_memory_mb(station.process.pid)
        size_kb = kilobytes_a_trial(data)
    figures = [
        ("Cam at rest to pictures on the screen, worst, s", max(waits_s), 0.5),
        ("Worst interval's error, per second", max(errors), 0.02),
        ("Peak memory of station, drive and camera, MB", sum(memory_mb), 250),
        ("A judged trial's pictures and their entry, kB", size_kb, 100),
    ]
    print(f"Simulated rig and camera, {count} trials. Pictures missing: {sum(missing)}")
    print(f"Waits, s: {[round(each, 2) for each in waits_s]}. Memory, MB: {memory_mb}")
    for title, figure, limit in figures:
        print(f"{title:56}{figure:9.3g}   limit {limit}")
    return any(figure > limit for _, figure, limit in figures)


if __name__ == "__main__":
    sys.exit(main())
