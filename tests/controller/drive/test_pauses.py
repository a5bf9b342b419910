from functools import partial

import pytest

from controller.cli.assembly.rigs import virtual_rig
from controller.drive.faults import JAMS
from controller.drive.link import perform
from controller.drive.messages import Run
from tests.controller.drive.rigs import parked, true_rates


def pause_at(world, time_s, seconds, en=None):
    """`en` is the level at which software PWM is caught, if the whole process stands still."""

    def pause():
        world.pause(seconds, whole_process=en is not None)
        world.rig.frozen_en = en

    world.rig.at(time_s, pause)


@pytest.mark.parametrize("en", [None, 0.0, 1.0])
@pytest.mark.parametrize("time_s", [0.01, 0.47, 0.75, 0.9, 0.98, 1.65])
def test_a_pause_of_40_ms_is_ridden_through(time_s, en):
    with virtual_rig() as rig:
        pause_at(rig.world, time_s, 0.040, en)
        finished = perform(rig.drive, Run(3))
        assert (finished.ended_by, finished.parking_fault) == ("count", None)
        assert finished.rates_per_s == pytest.approx(true_rates(rig.world), abs=0.003)
        assert finished.rates_per_s == pytest.approx([2, 2], abs=0.003 if en is None else 0.1)
        assert parked(rig.world)
        assert (rig.drive.vitals.pauses, rig.drive.vitals.longest_tick_s > 0.04) == (1, True)


@pytest.mark.parametrize("en", [None, 0.0, 1.0])
@pytest.mark.parametrize("seconds", [0.09, 0.3, 2])
def test_a_longer_one_is_named_and_is_no_jam(seconds, en):
    with virtual_rig() as rig:
        pause_at(rig.world, 0.8, seconds, en)
        fault = perform(rig.drive, Run(9)).fault
    assert (fault.code, fault.code in JAMS) == ("late_loop", False)
    assert fault.parameters["pause_ms"] == pytest.approx(1000 * seconds, abs=7)
    assert rig.world.rig.powered_until_s < 0.91


def test_one_that_spoils_an_interval_is_named_and_latches_nothing():
    voids = set()
    for time_s in (0.6, 0.7, 0.8, 0.9, 1.0):
        with virtual_rig() as rig:
            pause_at(rig.world, time_s, 0.065, en=0.0)
            finished = perform(rig.drive, Run(3))
            assert rig.drive.status.fault is None
        spoiled = true_rates(rig.world) != pytest.approx([2, 2], abs=0.1)
        assert bool(finished.void) == spoiled
        voids.add(finished.void and finished.void.code)
    assert voids == {None, "late_loop"}


def test_a_jam_is_still_found_between_pauses():
    with virtual_rig() as rig:
        for at in range(20):
            rig.world.rig.at(0.8 + 0.05 * at, partial(rig.world.pause, 0.03))
        rig.world.inject("jam", delay_s=0.9)
        assert perform(rig.drive, Run(9)).fault.code == "jam"
    assert rig.world.rig.powered_until_s < 0.9 + 0.25
