"""A state machine over the API: an honest operator with bad luck, and a second page.

The operator does what the screen says, literally: asked for a slice, they take it from whatever
is in the dish by then. The soil and the cans are the simulator's, and know the truth.
"""

import asyncio
import json
import re
import tempfile
from collections import Counter
from contextlib import ExitStack
from functools import cache
from itertools import count
from pathlib import Path
from random import Random
from types import SimpleNamespace

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from controller.exchange.settings import ReportSettings
from controller.records.backup import back_up
from controller.records.restore import restore
from controller.web.app import create_app
from controller.web.host import Host
from controller.web.settings import WebSettings
from controller.web.station import Station
from hw_sim.soil import Can, draw_soil
from tests.controller.lab.bench import open_bench, pass_height_check
from tests.controller.web.rig import Client

LABELS = [f"C{number}" for number in range(10, 40)]
NAMED = {"by": "Technician A", "reason": "An accident"}
# Of water content: rounding to 0.01 g, and what two agreeing masses can leave in the soil.
CLOSE_ENOUGH = 0.5
SEEN = Counter()  # What the runs came to, so that a test can tell that they proved something.
_KEYS = count()


class _Switch:
    """Stands for whichever station is running, so that the routes are built only once."""

    station = None

    def __getattr__(self, name):
        return getattr(self.station, name)


SWITCH = _Switch()


@cache
def _app():
    return create_app(SWITCH, WebSettings())


class Workday(RuleBasedStateMachine):
    """The work itself. `UnluckyDay` adds the accidents."""

    def __init__(self):
        super().__init__()
        self.stack = ExitStack()
        self.folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.runner = self.stack.enter_context(asyncio.Runner())
        self.bench = self.stack.enter_context(open_bench(self.folder))
        self.page, self.other_page = Client(_app()), Client(_app())
        self.connect()
        self.cans = {label: Can(Random(label).uniform(11, 12.5)) for label in LABELS}
        self.in_oven, self.soils, self.closed_at = set(), {}, {}
        self.draw = Random(0)

    @initialize(seed=st.integers(0, 999), rules=st.sampled_from(["astm-d4318", "wsdot", "is-2720"]))
    def begin(self, seed, rules):
        self.draw, self.standard = Random(seed), rules
        for _ in range(self.draw.randint(1, 12)):
            self.do_next_step()

    def connect(self):
        balance = SimpleNamespace()
        host = Host(ReportSettings(), config_file=None, computer=None)
        SWITCH.station = Station(self.bench.lab, self.bench.drive, balance, host)

    def get(self, path):
        return self.runner.run(self.page.send("GET", path)).raise_for_status().json()

    def post(self, path, page=None, **body):
        headers = {"idempotency-key": str(next(_KEYS))}
        send = (page or self.page).send("POST", path.lstrip("/"), json=body, headers=headers)
        answer = self.runner.run(send)
        assert answer.status_code in (200, 201, 204, 409), answer.text
        return answer.is_success

    def samples(self, *states):
        return [row["id"] for row in self.get("samples")["rows"] if row["state"] in states]

    def soil(self, sample):
        return self.soils.setdefault(sample, draw_soil(Random(sample), None, True, 0.02))

    def do_next_step(self, wrong_can=False):
        view = self.get("bench")
        step, sample, weighing = view["step"], view["sample"], view["weighing"]
        if step["code"] == "no_sample":
            self.post("samples", fields={"name": "S", "standard": self.standard})
        elif step["code"] == "blocked":
            pass_height_check(self.bench.lab)
        elif step["code"] in ("ready", "tare"):
            self.run_trial(sample["id"], len(sample["trials"]) + 1, step["target"] or (25, 25))
        elif step["code"] == "review":
            self.post(f"samples/{sample['id']}/trials/{len(sample['trials'])}/accept")
        elif step["code"] == "finish":
            self.post(f"samples/{sample['id']}/shelve")
        elif weighing["purpose"] == "dry":
            self.post("weighing/cancel")
        else:
            self.fill_can(sample, weighing, wrong_can)

    def run_trial(self, sample, trial, target):
        soil, blows = self.soil(sample), self.draw.randint(*target)
        if trial == 1 or target[1] - target[0] > 4:  # A second closure takes no water.
            soil.water_g = soil.dry_g * soil.water_content_for(blows) / 100
        if self.post("start"):
            self.bench.report(activity="running")
            self.bench.finish(blows, stop_after_s=0.3)
            self.closed_at[sample, trial] = soil.water_content

    def fill_can(self, sample, weighing, wrong_can):
        held = {can["label"] for can in self.get("cans") if can["sample"]}
        free = [label for label in LABELS if label not in held]
        if len(free) < 2:
            return
        picked, used = free[0], free[wrong_can]
        for label in dict.fromkeys((used, picked)):
            self.cans[label].fill(0, 0)
            self.in_oven.discard(label)
            self.weigh("tare", label, label)
        soil = self.soil(sample["id"])
        is_trial = weighing["purpose"] == "trial"
        self.cans[used].fill(22, soil.water_content if is_trial else soil.plastic_limit)
        self.weigh(weighing["purpose"], picked, used)
        if wrong_can:  # It is noticed as the can is put down.
            path = f"samples/{sample['id']}/cans/{len(sample['cans']) + 1}"
            if self.draw.random() < 0.5:
                assert self.post(f"{path}/relabel", label=used)
            else:
                assert self.post(f"{path}/discard", cause="wrong_can")

    def weigh(self, purpose, picked, on_pan):
        if not self.post("weighing/ask", purpose=purpose, can=picked):
            return
        mass_g = round(self.cans[on_pan].mass_g, 2)
        if self.draw.random() < 0.5:
            self.post("weighing/type", can=picked, grams=mass_g)
        else:
            self.bench.set_down(mass_g)
        self.post("weighing/keep", can=picked)
        self.post("weighing/cancel")

    def pass_time(self, hours):
        """Cans are in the oven once the operator has told the station so."""
        self.in_oven |= {c["label"] for c in self.get("oven") if c["hours_in_oven"] is not None}
        self.bench.clock.advance(hours=hours)
        for label in self.in_oven:
            self.cans[label].dry(hours)


class UnluckyDay(Workday):
    def __init__(self):
        super().__init__()
        self.backup = self.stale = None
        self.shown, self.signed = {}, {}

    def teardown(self):
        """Whatever has happened, the work is then finished without accidents, and signed."""
        with self.stack:
            for sample in self.samples("testing", "drying", "incomplete"):
                self.post(f"samples/{sample}/resume")
                for _ in range(60):
                    if not self.get("bench")["sample"]:
                        break
                    self.do_next_step()
            self.weigh_the_oven(16, 0)
            self.sign(share=1)
            self.the_reports_tell_the_truth()

    def weigh_the_oven(self, hours, crumb_g):
        self.pass_time(hours)
        for can in self.get("oven"):
            if can["proved_dry"]:  # Soil is lost from a can that is handled again.
                self.cans[can["label"]].soil_g -= crumb_g
            self.weigh("dry", can["label"], can["label"])

    def sign(self, share):
        for sample in self.samples("complete", "invalid", "drying"):
            if self.draw.random() < share:
                self.post(f"samples/{sample}/sign", self.other_page, by="Checker B")

    @rule(steps=st.integers(1, 14))
    def work(self, steps):
        for _ in range(steps):
            self.do_next_step()

    @rule()
    def pick_the_wrong_can(self):
        self.do_next_step(wrong_can=True)

    @rule()
    def add_water(self):
        """But not before the slice that a closure is waiting for, which nothing could detect."""
        if sample := self.get("bench")["sample"]:
            sliced = {can["trial"] for can in sample["cans"]}
            if not sample["trials"] or len(sample["trials"]) in sliced:
                self.soil(sample["id"]).water_g *= 1.05

    @rule()
    def press_start_too_soon(self):
        if sample := self.get("bench")["sample"]:
            self.run_trial(sample["id"], len(sample["trials"]) + 1, (16, 34))

    @rule(place=st.integers(0, 20), from_the_list=st.booleans())
    def spill(self, place, from_the_list):
        if cans := self.get("oven"):
            can = cans[place % len(cans)]
            self.cans[can["label"]].fill(0, 0)
            if from_the_list:
                assert self.post("oven/spill", can=can["label"], by=NAMED["by"])
            else:
                assert self.post(f"samples/{can['sample']}/cans/{can['number']}/discard", **NAMED)

    @rule(place=st.integers(0, 20))
    def take_up_another_sample(self, place):
        if others := self.samples("drying", "incomplete", "invalid", "complete"):
            self.post(f"samples/{others[place % len(others)]}/resume")
        elif sample := self.get("bench")["sample"]:
            self.post(f"samples/{sample['id']}/set-aside")

    @rule(hours=st.sampled_from([16, 1, 3, 0.2, 0]), crumb_g=st.sampled_from([0, 0, 0, 0.3]))
    def weigh_the_oven_and_sign(self, hours, crumb_g):
        self.weigh_the_oven(hours, crumb_g)
        self.sign(share=0.7)

    @rule()
    def open_the_box_for_a_mass_on_the_other_page(self):
        if cans := self.get("oven"):
            self.stale = cans[0]["label"]
            self.post("weighing/ask", self.other_page, purpose="dry", can=self.stale)

    @precondition(lambda self: self.stale)
    @rule()
    def type_in_that_box_at_last(self):
        if not (cans := self.get("oven")):
            return
        self.post("weighing/ask", purpose="dry", can=cans[-1]["label"])
        mass_g = round(self.cans[self.stale].mass_g, 2)
        taken = self.post("weighing/type", self.other_page, can=self.stale, grams=mass_g)
        assert not taken or cans[-1]["label"] == self.stale
        self.post("weighing/cancel")

    @rule(mid_trial=st.booleans())
    def restart(self, mid_trial):
        if mid_trial and (sample := self.get("bench")["sample"]) and self.post("start"):
            self.soil(sample["id"]).water_g *= 1.02
        self.bench.restart()
        self.connect()

    @rule()
    def back_up_or_restore(self):
        if self.backup is None:
            path = self.folder / f"backup-{next(_KEYS)}.sqlite3"
            made = back_up(self.folder, path, simulated=True, clock=self.bench.clock)
            self.backup = made.path, dict(self.closed_at), dict(self.shown), dict(self.signed)
        else:
            (path, self.closed_at, self.shown, self.signed), self.backup = self.backup, None
            restore(path, self.folder, simulated=True, clock=self.bench.clock)

    @invariant()
    def the_reports_tell_the_truth(self):
        if not self.get("samples")["rows"]:
            return
        for report in self.get("export?format=json")["samples"]:
            self.no_number_has_vanished(report)
            if report["sign_off"]:
                self.every_point_is_true_or_flagged(report)

    def no_number_has_vanished(self, report):
        sample = self.get(f"samples/{report['record']}")
        masses = {can[mass] for can in sample["cans"] for mass in ("tare_g", "wet_g", "dry_g")}
        shown = self.shown[sample["id"]] = (self.shown.get(sample["id"], set()) | masses) - {None}
        printed = set(map(float, re.findall(r"\d+\.\d+", json.dumps(report))))
        assert shown <= printed

    def every_point_is_true_or_flagged(self, report):
        sample = self.get(f"samples/{report['record']}")
        if sample["id"] in self.signed:
            assert sample["result"] == self.signed[sample["id"]]
            return
        self.signed[sample["id"]] = sample["result"]
        warnings = " ".join(f["problem"] for f in report["findings"] if f["severity"] != "info")
        for can in sample["cans"]:
            if can["used"] and can["trial"]:
                error = abs(can["water_content"] - self.closed_at[sample["id"], can["trial"]])
                assert error < CLOSE_ENOUGH or can["label"] in warnings, (can, error, warnings)
                SEEN["true" if error < CLOSE_ENOUGH else "flagged"] += 1
