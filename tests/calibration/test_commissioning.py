"""Commissioning on the virtual rig. The browser's tests take the same rigs through the screen."""

from dataclasses import replace

import pytest

from controller.drive.link import perform
from controller.drive.messages import Run
from controller.errors import NotFoundError, RefusedError
from controller.lab.device.commissioning import STAGES, progress, record
from controller.lab.device.status import log_event
from hw_sim.spec import harsh_rig
from tests.calibration.technician import commission, technician_at


def test_a_sound_rig_is_commissioned_across_restarts(tmp_path):
    for until in ("safety", "cam", None):
        with technician_at(tmp_path) as technician:
            assert progress(technician.store).due
            with pytest.raises(NotFoundError):
                record(technician.store)
            commission(technician, until)
            assert technician.rig.world.snapshot()["step_hits"] == 0
            if until:
                assert progress(technician.store).current.id == until
                continue
            found, entries = progress(technician.store), record(technician.store)
            assert (found.due, found.begun, found.signed.by) == (False, False, "Technician A")
            assert {stage.done_by for stage in STAGES} - {e.kind for e in entries} == {"backup"}
            assert all(entry.measurements for entry in entries[:-1])
            assert technician.blockers() == []


@pytest.mark.parametrize("routine", ["direction", "motor", "height", "measure", "sign"])
def test_a_new_build_is_held_to_the_order(at_rig, routine):
    technician = at_rig()
    commission(technician, until="wiring")
    with pytest.raises(RefusedError, match="First do: Wiring"):
        technician.begin(routine)


def test_a_station_in_use_is_not_led_through_it(at_rig):
    technician = at_rig()
    assert technician.run("height").passed
    assert not progress(technician.store).due
    technician.store.append("trial_begun")
    commission(technician, until="wiring")
    assert not progress(technician.store).due
    assert technician.run("height").passed
    with pytest.raises(RefusedError, match="First do"):
        technician.begin("sign")
    assert progress(technician.store).steps[9].state == "waiting"  # It came out of turn.


def test_a_motor_that_is_still_coupled_is_not_run(at_rig):
    technician = at_rig()
    world = technician.rig.world
    world.inject("motor_reversed")
    technician.begin("direction")
    world.couple_motor(True)
    technician.say("next")
    assert technician.settle().prompt.title == "The motor turned with the cam"
    assert world.snapshot()["powered_until_s"] is None


def test_a_mended_fault_stays_in_the_record_and_rewiring_undoes_later_steps(at_rig):
    technician = at_rig()
    commission(technician, until="sensors")
    technician.rig.world.inject("motor_reversed")
    assert technician.run("direction").passed is False
    states = [step.state for step in progress(technician.store).steps[2:5]]
    assert states == ["done", "failed", "waiting"]
    assert "direction_failed" in technician.blockers()
    technician.rig.world.repair()
    commission(technician)
    verdicts = [entry.passed for entry in record(technician.store) if entry.kind == "direction"]
    assert verdicts == [True, False, True]


@pytest.mark.parametrize(
    ("fault", "remedy"),
    [("gate_stuck", "gate does not close"), ("power_contact", "does not cut the motor's power")],
)
def test_a_failed_safety_circuit_blocks_trials(at_rig, fault, remedy):
    technician = at_rig()
    technician.rig.world.inject(fault)
    assert remedy in technician.run("safety").lines[0]
    assert "safety_failed" in technician.blockers()


@pytest.mark.parametrize("button", ["stop", "emergency_stop"])
def test_a_button_that_does_not_halt_the_motor_fails(at_rig, button):
    technician = at_rig()
    world = technician.rig.world
    world.rig.harness.sense = lambda signal, *rest, sense=world.rig.harness.sense: (
        signal == button or sense(signal, *rest)
    )
    assert technician.run("safety").passed is False
    assert technician.store.latest("safety").data["circuits"][button] is False


def test_a_count_that_differs_fails_the_run(at_rig):
    outcome = at_rig().run("counted-run", blows="25")
    assert (outcome.passed, "Count again" in outcome.lines[0]) == (False, True)


def test_noise_in_trials_is_a_warning_that_names_the_wire_until_it_is_gone(at_rig):
    technician = at_rig()
    world, store = technician.rig.world, technician.store

    def noise_after_a_run():
        log_event(store, perform(technician.rig.drive, Run(15)))
        warnings = technician.gate.verdict(technician.profile, None).warnings
        return [each.message for each in warnings if each.code == "noise_failed"]

    assert noise_after_a_run() == []
    world.add_noise("index", 5)
    assert "wire: index." in noise_after_a_run()[0]
    assert noise_after_a_run()
    world.repair()
    assert noise_after_a_run() == []
    assert [entry.passed for entry in store.log("noise")] == [False, True]


def test_the_brief_blows_of_a_long_ramp_are_no_noise(tmp_path):
    with technician_at(tmp_path, replace(harsh_rig(5), noise_per_s=0), seed=5) as technician:
        assert commission(technician, until="motor").id == "motor"
        assert technician.store.latest("noise").data["pulses"]["contact"] > 10


def test_a_pause_does_not_lapse_the_height_check(at_rig):
    technician = at_rig()
    technician.run("height")
    technician.rig.drive.send(Run(15))
    technician.rig.world.inject("late_loop", after_blows=2)
    while not technician.store.latest("fault"):
        technician.pump()
    assert technician.store.latest("fault").data["code"] == "late_loop"
    assert technician.blockers() == []
