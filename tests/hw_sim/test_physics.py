"""The simulator against data sheets and mechanics, with none of the controller in the way."""

from itertools import pairwise

import pytest

from hw_sim.spec import RigSpec
from hw_sim.world import World

PWM, DIRECTION, HEARTBEAT, ENCODER, CONTACT = 12, 16, 26, 23, 17


def drive(world, duty, seconds, forward=True):
    rig = world.rig
    rig.write(DIRECTION, forward)
    rig.write(PWM, duty)
    for _ in range(round(seconds / 0.01)):
        rig.write(HEARTBEAT, 0)
        rig.write(HEARTBEAT, 1)
        rig.advance(rig.now_s + 0.01)


def edges(world, pin):
    return [(time_s, level) for time_s, at, level in world.rig.harness.edges if at == pin]


def test_one_percent_of_duty_is_a_thirtieth_of_a_turn_a_second():
    speeds = []
    for duty in (0.6, 0.7):
        world = World(RigSpec(stall_torque_nm=100))
        drive(world, duty, 1)
        speeds.append(world.rig.motor.speed_rev_s)
    assert (speeds[1] - speeds[0]) / 10 == pytest.approx(0.0333, abs=0.0002)
    assert speeds[0] < 2 < speeds[1]


def test_the_encoder_gives_800_edges_a_turn():
    world = World()
    drive(world, 0.7, 2)
    assert len(edges(world, ENCODER)) == pytest.approx(
        (world.rig.cam_turns - 60 / 360) * 800, abs=2
    )


def test_braking_takes_a_tenth_of_a_turn_and_coasting_several():
    travel = {}
    for how in ("brake", "coast"):
        world = World()
        drive(world, 0.67, 1)
        before = world.rig.cam_turns
        if how == "coast":
            world.emergency_stop()
        drive(world, 0, 1)
        travel[how] = world.rig.cam_turns - before
    assert 0.05 < travel["brake"] < 0.1
    assert 0.25 < travel["coast"] < 0.5


def test_outputs_left_high_lose_power_when_the_heartbeat_stops():
    world = World()
    drive(world, 0.7, 0.5)
    world.rig.advance(2)
    assert world.rig.powered_until_s == pytest.approx(0.49 + 0.1)


@pytest.mark.parametrize(("height_mm", "fall_ms"), [(10.0, 45.0), (10.2, 45.45)])
def test_the_cup_falls_as_gravity_has_it(height_mm, fall_ms):
    world = World(RigSpec(drop_height_mm=height_mm, parked_deg=359.999, backlash_deg=0))
    world.rig.motor.speed_rev_s = 2.0
    drive(world, 0.67, 0.2)
    assert world.impact_times_s()[0] * 1000 == pytest.approx(fall_ms, abs=0.15)


def test_the_contact_reopens_for_up_to_40_ms_after_a_blow():
    world = World(RigSpec(rebound=0.45))
    drive(world, 0.67, 0.7)
    after = [edge for edge in edges(world, CONTACT) if edge[0] > world.impact_times_s()[0] - 0.002]
    opened_s = [late[0] - early[0] for early, late in pairwise(after) if early[1]]
    assert 0.035 < max(opened_s) < 0.041
    assert len(opened_s) >= 2


def test_backwards_the_cup_is_set_down_and_then_the_step_jams():
    world = World(RigSpec(parked_deg=340))
    drive(world, 0.4, 2, forward=False)
    assert (world.rig.blows, world.rig.step_hits, world.rig.cam_turns) == (0, 1, 0)


def test_the_cup_s_weight_turns_a_small_motor_back_down_the_ramp():
    world = World(RigSpec(stall_torque_nm=0.12, friction=0.04, parked_deg=200))
    drive(world, 0.3, 0.05)
    drive(world, 0, 2)
    assert world.rig.cam_turns < 170 / 360


@pytest.mark.parametrize(
    ("spec", "seen"),
    [
        (RigSpec(drop_height_mm=9.7), "silent"),
        (RigSpec(), "click"),
        (RigSpec(drop_height_mm=10.3), "rises"),
        (RigSpec(worn_pivot=True), "rocks"),
    ],
)
def test_the_gauge_keeps_the_cup_off_the_base(spec, seen):
    world = World(spec)
    world.insert_gauge()
    assert world.gauge_observation() == "not_turned"
    drive(world, 0.67, 1.2)
    assert (world.gauge_observation(), world.rig.blows) == (seen, 0)
    assert edges(world, CONTACT)[-1][0] < 0.02


def test_wetter_soil_closes_sooner_and_the_oven_finds_its_water():
    world = World(seed=3)
    world.new_soil(liquid_limit=50, scatter=0)
    world.add_water(world.soil.dry_g * 0.5 - world.soil.water_g)
    world.fill_cup()
    assert world.pat.closes_at == 25
    world.place_can("A")
    tare_g = world.pan_g
    world.fill_can("A")
    wet_g = world.pan_g
    world.run_oven()
    world.place_can("A")
    assert (wet_g - world.pan_g) / (world.pan_g - tare_g) == pytest.approx(0.5)
    world.add_water(3)
    world.fill_cup()
    assert world.pat.closes_at < 25


def test_the_bench_is_the_same_after_it_is_saved_and_loaded():
    world, later = World(seed=1), World(seed=2)
    world.fill_can("A", "natural")
    world.place_can("A")
    later.load(world.saved())
    assert later.describe() == world.describe()


def test_a_driver_that_limits_its_current_stalls_at_full_duty_and_starts_below_it():
    speeds = []
    for duty in (1, 0.99):
        world = World(RigSpec(current_limit=0.6))
        drive(world, duty, 0.5)
        speeds.append(world.rig.motor.speed_rev_s)
    assert speeds == [0, pytest.approx(3.05, abs=0.05)]


def test_stiction_holds_a_motor_at_a_duty_that_keeps_it_turning():
    world = World(RigSpec(friction=0.1, stiction=3))
    drive(world, 0.25, 0.2)
    assert world.rig.motor.speed_rev_s == 0
    drive(world, 0.35, 0.1)
    drive(world, 0.25, 0.5)
    assert world.rig.motor.speed_rev_s == pytest.approx(0.5, abs=0.03)


def test_a_spiral_rises_evenly_and_a_worn_step_falls_away():
    def height_mm(parked_deg, **spec):
        spec = RigSpec(cam="spiral", lift_deg=300, dwell_deg=0, parked_deg=parked_deg, **spec)
        return World(spec).snapshot()["cup_height_mm"]

    assert [height_mm(at) for at in (50, 210, 345)] == pytest.approx([0, 5, 9.5])
    assert height_mm(355, worn_step_deg=5) == pytest.approx(10)
    assert height_mm(359.9, worn_step_deg=5) < 9.7


def test_soil_under_the_cup_keeps_the_contact_open_and_shortens_the_drop():
    world = World()
    world.soil_under_cup(0.3)
    drive(world, 0.67, 1.2)
    assert (world.rig.blows, world.snapshot()["drop_height_mm"]) == (2, 9.7)
    assert edges(world, CONTACT)[-1][0] < 0.02


def test_the_cup_cannot_turn_a_worm_gear_back():
    world = World(RigSpec(stall_torque_nm=0.12, friction=0.04, parked_deg=200, worm=True))
    drive(world, 0, 1)
    assert world.rig.cam_turns == pytest.approx(200 / 360)


def test_with_pwm_and_heartbeat_swapped_a_meter_reads_each_at_the_other_s_pin():
    world = World()
    world.swap_wires("motor_pwm", "heartbeat")
    rig, readings = world.rig, set()
    for beat in range(20):
        rig.write(HEARTBEAT, beat % 2)
        rig.advance(rig.now_s + 0.01)
        readings.add((rig.seen("motor_pwm"), rig.seen("heartbeat")) if beat else (0.5, 0))
    assert readings == {(0.5, 0)}
    rig.write(HEARTBEAT, 0)
    rig.write(PWM, 0.45)
    rig.advance(rig.now_s + 1)
    assert (rig.seen("motor_pwm"), rig.seen("heartbeat")) == (0, 1)


def test_uncoupled_the_motor_and_the_cam_each_turn_alone():
    world = World()
    world.couple_motor(False)
    drive(world, 0.5, 0.5)
    drive(world, 0, 0.5)
    motor_turns = world.rig.motor.turns
    assert (world.rig.cam_turns, motor_turns > 0.7) == (60 / 360, True)
    world.turn_cam(1)
    world.rig.advance(4)
    assert (world.rig.blows, world.rig.motor.turns) == (1, motor_turns)
