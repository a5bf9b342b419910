from itertools import combinations

import pytest

from hw_sim.harness import OUTPUTS, REFERENCE_WIRING, SENSORS
from hw_sim.spec import family_rig
from tests.benchmarks.bench_self_test import diagnose

MISTAKES = [
    (),
    *combinations(REFERENCE_WIRING, 1),
    *combinations(SENSORS, 2),
    *combinations(OUTPUTS, 2),
    ("start", "buzzer"),
    ("index", "run_lamp"),
]


@pytest.mark.parametrize("wires", MISTAKES, ids="+".join)
def test_it_names_the_wires_at_fault_and_never_runs_the_cam_into_its_step(tmp_path, wires):
    seed = MISTAKES.index(wires)
    assert diagnose(tmp_path, wires, family_rig(seed), seed) == (set(wires), 0)


def test_index_and_contact_are_told_apart_when_no_rebound_shows(tmp_path):
    wires = ("index", "contact")
    assert diagnose(tmp_path, wires, family_rig(15), 15) == (set(wires), 0)


def test_the_finding_gives_the_pins_and_what_is_left_untested(at_rig):
    technician = at_rig()
    technician.rig.world.swap_wires("motor_pwm", "motor_direction")
    lines = technician.run("self-test").lines
    assert lines[0].startswith("motor_direction (GPIO 16) and motor_pwm (GPIO 12) are swapped")
    assert "encoder" in lines[1]
    assert technician.rig.world.snapshot()["powered_until_s"] is None
    assert "self_test_failed" in technician.warnings()


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("motor_reversed", "runs backwards"),
        ("gate_stuck", "gate does not close"),
        ("gate_dead", "gate is dead"),
        ("start_stuck", "start (GPIO 5) is always active"),
    ],
)
def test_faults_beyond_the_wires(at_rig, fault, words):
    technician = at_rig()
    technician.rig.world.inject(fault)
    assert words in technician.run("self-test").lines[0]


def test_a_reversed_motor_is_found_before_it_is_coupled(at_rig):
    technician = at_rig()
    technician.run("height")
    assert technician.run("self-test").passed
    assert technician.blockers() == []
    technician.rig.world.inject("motor_reversed")
    technician.run("self-test")
    assert technician.rig.world.snapshot()["step_hits"] == 0
    assert technician.blockers() == []


def test_a_button_of_the_wrong_polarity(at_rig):
    technician = at_rig()
    world = technician.rig.world
    world.rig.harness.sense("stop", 0.0, True)
    press = world.press
    world.press = lambda button, delay_s=0.0: (
        press(button, delay_s=delay_s) if button == "start" else release_briefly(world, delay_s)
    )
    assert "stop (GPIO 6) works the wrong way round" in technician.run("self-test").lines[0]


def release_briefly(world, delay_s):
    rig = world.rig
    for after_s, active in ((delay_s, False), (delay_s + 0.2, True)):
        rig.at(rig.now_s + after_s, lambda to=active: rig.harness.sense("stop", rig.now_s, to))


def test_pressing_the_wrong_button_is_no_fault(at_rig):
    technician = at_rig()
    technician.begin("self-test")
    technician.say("next")
    while technician.calibration.view.doing != "press_start":
        technician.hands.attend(technician.calibration.view)
        technician.pump()
    technician.rig.world.press("stop", delay_s=0.3)
    while technician.calibration.view.doing == "press_start":
        technician.pump()
    assert technician.calibration.view.prompt.title == "The stop input changed instead"
    technician.follow("again")
    assert technician.follow_until().outcome.passed


def test_it_runs_with_a_fault_latched_and_clears_it_by_name(at_rig):
    technician = at_rig()
    technician.rig.world.emergency_stop(True)
    technician.pump()
    technician.rig.world.emergency_stop(False)
    assert technician.run("self-test").passed
    assert technician.rig.drive.status.fault is None
    assert technician.store.latest("fault_acknowledged").by == "Technician A"
