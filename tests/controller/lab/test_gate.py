"""Every way to start a trial, under every kind of lapse, before and after a restart."""

import asyncio
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import httpx
import pytest

from calibration.height import HEIGHT, record_measured
from calibration.height_gauge import PIVOT
from calibration.replacement import record_replacement
from calibration.settings import CalibrationSettings
from calibration.wear import WEAR
from controller.cli.assembly.rigs import virtual_rig
from controller.drive import faults
from controller.drive.messages import Blow
from controller.errors import RefusedError
from controller.exchange.settings import ReportSettings
from controller.lab.device import clock as gate_clock
from controller.lab.device.instruments import DeviceLog
from controller.lab.lab import Lab
from controller.records.store import open_store
from controller.web.app import create_app
from controller.web.host import Host
from controller.web.settings import WebSettings
from controller.web.station import Station
from tests.calibration.technician import Computer
from tests.controller.lab.bench import setup_for


class Device:
    def __init__(self, folder, rig, standard):
        self.folder, self.rig, self.computer = folder, rig, Computer()
        self.setup = replace(setup_for(standard), calibration=CalibrationSettings(on_drift="block"))
        self.store = None
        self.restart()

    def restart(self):
        if self.store:
            self.store.close()
        self.store = open_store(self.folder, simulated=True, clock=self.computer.now)
        self.lab = Lab(self.store, self.rig.drive, self.setup)
        self.lab.gate.boot = self.computer.boot
        self.log = DeviceLog(self.store, self.lab.gate, "Technician A")

    def run_for(self, seconds):
        self.rig.drive.sleep(seconds)
        for event in self.rig.drive.poll(0):
            self.lab.handle(event)

    def check(self, height_mm="10.0"):
        return record_measured(self.log, Decimal(height_mm))

    def trial_on(self, name):
        """The sample is opened, has one short trial, and is left on the bench."""
        sample = self.lab.samples.open({"name": name})
        self.lab.start()
        self.rig.world.press("stop", delay_s=1.8)
        self.run_for(4)
        self.lab.samples.reject_trial(sample, 1, "the pat slid")
        return sample

    def blockers(self):
        return [notice.code for notice in self.lab.status().blockers]


@contextmanager
def open_device(folder, standard="astm-d4318"):
    with virtual_rig() as rig:
        device = Device(folder, rig, standard)
        try:
            yield device
        finally:
            device.store.close()


@pytest.fixture
def device(tmp_path):
    with open_device(tmp_path) as device:
        yield device


def new_sample(device):
    device.trial_on("S-1")
    device.lab.samples.open({"name": "S-2"})


def jammed_and_acknowledged(device):
    device.lab.handle(faults.JAM)
    device.lab.acknowledge("Technician A")


def set_back_behind_the_check(device):
    device.computer.date -= timedelta(hours=1)


def set_back_to_hide_its_age(device):
    device.computer.wait(hours=30)
    device.computer.date -= timedelta(hours=29)


def set_back_behind_a_trial_on_network_time(device):
    device.computer.synchronised = True
    device.check()
    device.computer.wait(hours=20)
    device.trial_on("S-1")
    device.computer.reboot()
    device.computer.date -= timedelta(hours=10)


def power_cut_with_no_battery_clock(device):
    device.computer.reboot()
    device.computer.date += timedelta(seconds=30)


THIN_RIM = {"items": {}, "failed": {"rim": {"passed": False}}, "not_inspected": []}


def drifted(device):
    baseline = {"lift_off_turns": 0.3, "impact_turns": 0.09, "aloft_turns": 0.79}
    device.log.record(HEIGHT, True, {**device.log.last(HEIGHT), "baseline": baseline})
    device.lab.gate.watch_drift([Blow(0, 0.09, 0.28)] * 20)


LAPSES = {
    "never checked": ("no_height_check", None),
    "failed": ("height_check_failed", lambda device: device.check("10.3")),
    "a day old": ("height_check_expired", lambda device: device.computer.wait(hours=24, seconds=1)),
    "new sample": ("new_sample", new_sample),
    "jam": ("jam", jammed_and_acknowledged),
    "other cup": ("part_changed", lambda device: record_replacement(device.log, "cup", "")),
    "clock behind the check": ("clock_untrusted", set_back_behind_the_check),
    "clock hides its age": ("clock_untrusted", set_back_to_hide_its_age),
    "clock behind a trial": ("clock_untrusted", set_back_behind_a_trial_on_network_time),
    "power cut": ("clock_untrusted", power_cut_with_no_battery_clock),
    "restored": ("restored", lambda device: device.store.append("restored")),
    "drift": ("drift", drifted),
    "worn": ("wear_failed", lambda d: d.log.record(WEAR, False, THIN_RIM)),
    "rocking": ("pivot_worn", lambda device: device.log.record(PIVOT, False, {"rocks": True})),
}


def refusals(device):
    """What the panel, the screen's action and the API each say to START."""
    device.rig.world.press("start")
    device.run_for(0.5)
    shown = device.lab.view().message
    yield shown.code, shown.text

    with pytest.raises(RefusedError) as refusal:
        device.lab.start()
    yield refusal.value.code, str(refusal.value)

    yield asyncio.run(start_over_http(device))


async def start_over_http(device):
    host = Host(ReportSettings(), config_file=None, computer=None)
    station = Station(device.lab, device.rig.drive, None, host)
    transport = httpx.ASGITransport(create_app(station, WebSettings()))
    async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as client:
        answer = (await client.post("/api/v1/start")).json()
        assert (await client.get("/api/v1/status")).json()["blockers"] == [answer["error"]]
    return answer["error"], answer["message"]


@pytest.mark.parametrize("lapse", LAPSES)
def test_no_way_of_starting_gets_past_a_lapse(tmp_path, lapse):
    code, bring_about = LAPSES[lapse]
    with open_device(tmp_path, "aashto-t89" if code == "new_sample" else "astm-d4318") as device:
        if bring_about:
            device.check()
            assert device.blockers() == []
            bring_about(device)
        powered_until_s = device.rig.world.snapshot()["powered_until_s"]
        trials = device.store.log("trial_begun")
        for _ in ("as it is", "restarted"):
            (blocker,) = device.lab.status().blockers
            assert list(refusals(device)) == [(code, blocker.message)] * 3
            device.restart()
        device.run_for(1)
        assert device.rig.world.snapshot()["powered_until_s"] == powered_until_s
        assert device.store.log("trial_begun") == trials

        device.check()
        assert device.blockers() == ([code] if code in ("wear_failed", "pivot_worn") else [])


def test_a_trial_names_its_check(device):
    device.check()
    device.check()
    device.trial_on("S-1")
    assert (
        device.store.latest("trial_begun").data["check"] == device.store.latest("height").sequence
    )


def test_a_daily_check_serves_many_samples_for_its_whole_day(device):
    device.check()
    new_sample(device)
    record_replacement(device.log, "grooving_tool", "")
    device.lab.handle(faults.EMERGENCY_STOP)
    device.lab.acknowledge("Technician A")
    device.computer.wait(hours=24)
    device.restart()
    assert device.blockers() == []


def test_a_check_for_each_sample_serves_that_sample_alone(tmp_path):
    with open_device(tmp_path, "aashto-t89") as device:
        device.check()
        first = device.trial_on("S-1")
        assert device.blockers() == []
        device.check()
        device.trial_on("S-2")
        device.lab.samples.resume(first)
        assert device.blockers() == ["new_sample"]


def test_with_network_time_a_check_outlasts_a_reboot(device):
    device.computer.synchronised = True
    device.check()
    device.computer.reboot()
    device.computer.wait(hours=3)
    assert device.blockers() == []
    device.computer.wait(hours=22)
    assert device.blockers() == ["height_check_expired"]


def test_a_small_correction_of_the_clock_neither_closes_the_gate_nor_prolongs_the_check(device):
    device.check()
    device.computer.date -= timedelta(seconds=60)
    assert device.blockers() == []
    device.computer.wait(hours=24, seconds=30)
    assert device.blockers() == ["height_check_expired"]


def test_a_failed_check_lists_the_samples_since_the_last_good_one(device):
    device.check()
    device.trial_on("S-1")
    device.check()
    device.trial_on("S-2")
    device.trial_on("S-3")
    device.lab.samples.open({"name": "S-4"})
    assert device.check("9.6").lines[-1].endswith("now in doubt: S-2, S-3.")
    assert device.store.latest("height").data["samples_in_doubt"] == ["S-2", "S-3"]


def test_this_computer_tells_its_boot_and_uptime():
    first, second = gate_clock.read_boot(), gate_clock.read_boot()
    assert first.id == second.id != ""
    assert 0 < first.uptime_s <= second.uptime_s
