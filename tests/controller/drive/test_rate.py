from dataclasses import replace

import pytest

from controller.cli.assembly.rigs import virtual_rig
from controller.drive.link import perform
from controller.drive.messages import Run
from hw_sim import virtual
from hw_sim.spec import RigSpec, family_rig
from tests.controller.drive.rigs import finish, parked, true_rates, worst_error


# 306 starts just past its step, with a first touch like a spike. 781 has no duty to spare.
@pytest.mark.parametrize("seed", [*range(6), 306, 781])
def test_rigs_of_the_family_hold_the_rate_and_the_count(seed):
    with virtual_rig(seed=seed, spec=family_rig(seed)) as rig:
        rig.world.fill_cup(80)
        finished = perform(rig.drive, Run(20))
        truth_s = rig.world.impact_times_s()
    assert finished.ended_by == "count"
    assert [blow.time_s for blow in finished.blows] == pytest.approx(truth_s, abs=0.002)
    assert len(truth_s) == 20
    assert worst_error(rig.world) < 0.003
    assert parked(rig.world)


@pytest.mark.parametrize("parked_deg", [0.5, 60, 128, 135, 200, 329, 345, 359.5])
def test_the_first_interval_is_right_from_wherever_the_cam_was_left(parked_deg):
    spec = RigSpec(parked_deg=parked_deg, time_constant_s=0.08, supply=0.9, stall_torque_nm=0.12)
    with virtual_rig(spec=spec) as rig:
        finished = perform(rig.drive, Run(3))
    assert (len(finished.blows), rig.world.rig.blows) == (3, 3)
    assert worst_error(rig.world) < 0.005
    assert parked(rig.world)


def test_a_cam_that_was_held_back_does_not_race_to_catch_up():
    with virtual_rig() as rig:
        rig.drive.send(Run(8))
        rig.drive.sleep(1.6)
        rig.world.rig.drag = 0.55
        rig.drive.sleep(0.4)
        rig.world.rig.drag = 0.0
        finished = finish(rig.drive)
    assert min(true_rates(rig.world)) < 1.9
    assert max(true_rates(rig.world)) < 2.01
    assert finished.rates_per_s == pytest.approx(true_rates(rig.world), abs=0.002)


def test_a_weak_motor_makes_up_before_the_step_what_it_lost_on_the_ramp():
    spec = RigSpec(stall_torque_nm=0.12, friction=0.14, supply=0.83, lift_deg=185)
    with virtual_rig(spec=spec) as rig:
        rig.world.fill_cup(80)
        perform(rig.drive, Run(8))
    assert worst_error(rig.world) < 0.005


@pytest.mark.parametrize("lag_s", [0.007, 0.015])
def test_late_edges_do_not_set_a_quick_motor_oscillating(monkeypatch, lag_s):
    monkeypatch.setattr(virtual, "USUAL_LAG_S", lag_s)
    with virtual_rig(spec=RigSpec(time_constant_s=0.03, supply=1.1)) as rig:
        perform(rig.drive, Run(10))
    assert worst_error(rig.world) < 0.005


def test_the_liveliest_cup_is_counted_once_a_drop():
    with virtual_rig(spec=replace(RigSpec(), rebound=0.45, chatter_s=0.02, lift_deg=240)) as rig:
        finished = perform(rig.drive, Run(15))
    assert len(finished.blows) == rig.world.rig.blows == 15


@pytest.mark.parametrize("index_deg", [10, 150, 350])
def test_a_blow_is_placed_on_the_cam_by_the_index(index_deg):
    with virtual_rig(spec=RigSpec(index_deg=index_deg)) as rig:
        blow = perform(rig.drive, Run(3)).blows[-1]
    assert blow.impact_turns == pytest.approx((0.09 - index_deg / 360) % 1, abs=0.005)
    assert (blow.impact_turns - blow.lift_off_turns) % 1 == pytest.approx(0.72, abs=0.02)
