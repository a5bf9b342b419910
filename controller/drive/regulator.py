"""The speed loop. It locks the cam's position to a reference that turns at a steady rate.

A drop interval is the time for one whole turn, so what must be small is the position error at
the step. A loop on speed alone leaves that error to accumulate.
"""

from controller.drive.observer import Observer
from controller.drive.odometer import Odometer
from controller.drive.settings import DriveSettings
from firmware_bridge.signals import MOST_DUTY_PERCENT

RATE_PER_S = 2.0
RATE_BAND_PER_S = (1.9, 2.1)
PAUSE_S = 0.015  # Between ticks.

# The loop is critically damped, and as quick as its delay allows: a tick, plus the edges' age.
# That is 65 rad/s at most, and 30 when they come 10 ms late.
PHASE_LOST_RAD = 0.45
TICK_DELAY_S = 0.005
NEWEST_EDGE_S, OLDEST_EDGE_S = 0.002, 0.020
AGE_SMOOTHING = 0.05
# How much quicker than the loop. More of either rejects a load sooner, and makes the duty noisier.
OBSERVER_LEAD = 2.0
CATCH_UP_REV_S = 0.25  # Lag is made up no faster than this.
STARTING_LAG_TURNS = 0.003  # Before the first drop there is no interval to keep.
# What a weak motor on the ramp, a pause or a start near the step has lost is made up by the step.
MOST_LAG_TURNS = 0.12
# Any more lag or lead than this (0.25 ms) at a drop is forgotten, or it would spoil two intervals.
CARRIED_LAG_TURNS = 0.0005
# A motor with little duty to spare falls behind on the ramp, so it aims to get there early.
EASY_DUTY, LEAD_TURNS_PER_DUTY, LEAD_UNTIL_S = 0.78, 0.1, 0.3

# While positioning, the motor gets only this much more duty than it should need.
CREEP_RESERVE = 0.25
CREEP_GAIN = 2.0
CREEP_INTEGRAL_PER_S = 12.0
# A motor that has stuck gets more and more, until it moves.
BREAKAWAY_DUTY_PER_S = 8.0
MOST_BREAKAWAY_DUTY = 0.8


class PositionLock:
    def __init__(self, motor: DriveSettings, odometer: Odometer, now_s: float) -> None:
        self._motor = motor
        self._odometer = odometer
        self._observer = Observer(motor.time_constant_s, now_s, odometer.last_edge_turns)
        self._origin_turns = odometer.last_edge_turns - RATE_PER_S * now_s
        self._most_lag_turns = STARTING_LAG_TURNS
        self._edge_age_s = TICK_DELAY_S
        self._then_s = self._lead_until_s = now_s
        self.wanted_rev_s = RATE_PER_S

    def dropped(self, released_s: float) -> None:
        """The next drop is due half a second after this one, however late this one was."""
        origin = self._odometer.turns_at(released_s) - RATE_PER_S * released_s
        lag_turns = self._origin_turns - origin
        self._origin_turns = origin + max(-CARRIED_LAG_TURNS, min(CARRIED_LAG_TURNS, lag_turns))
        self._most_lag_turns, self._lead_until_s = MOST_LAG_TURNS, released_s + LEAD_UNTIL_S

    def duty(self, now_s: float) -> float:
        """In whole percent, as the pin will be."""
        motor, observer, odometer = self._motor, self._observer, self._odometer
        edge_s, edge_turns = odometer.last_edge_s, odometer.last_edge_turns
        if edge_s - self._then_s > PAUSE_S:
            observer.restart(edge_s, edge_turns, odometer.speed_rev_s)
        self._then_s = now_s
        self._edge_age_s += AGE_SMOOTHING * (min(now_s - edge_s, OLDEST_EDGE_S) - self._edge_age_s)
        pole_per_s = PHASE_LOST_RAD / (TICK_DELAY_S + max(NEWEST_EDGE_S, self._edge_age_s))
        observer.correct(edge_s, edge_turns, OBSERVER_LEAD * pole_per_s)
        turns, speed_rev_s = observer.predict(now_s)
        lag_turns = min(self._most_lag_turns, self._origin_turns + RATE_PER_S * now_s - turns)
        self._origin_turns = turns + lag_turns - RATE_PER_S * now_s
        if now_s < self._lead_until_s:
            needed = self._duty_for(RATE_PER_S + observer.load_rev_s)
            lag_turns += LEAD_TURNS_PER_DUTY * max(0.0, needed - EASY_DUTY)

        catch_up_rev_s = max(-CATCH_UP_REV_S, min(CATCH_UP_REV_S, pole_per_s / 2 * lag_turns))
        self.wanted_rev_s = RATE_PER_S + catch_up_rev_s
        wanted_rev_s2 = 2 * pole_per_s * (self.wanted_rev_s - speed_rev_s)
        push_rev_s = speed_rev_s + motor.time_constant_s * wanted_rev_s2 + observer.load_rev_s
        duty = min(MOST_DUTY_PERCENT, max(0, round(100 * self._duty_for(push_rev_s)))) / 100
        observer.pushed(now_s, (duty - motor.friction_duty) * motor.free_speed_rev_s)
        return duty

    def _duty_for(self, push_rev_s: float) -> float:
        return self._motor.friction_duty + push_rev_s / self._motor.free_speed_rev_s


class Creep:
    """A gentle speed loop for positioning, where edges are few and an obstacle may be near."""

    def __init__(self, motor: DriveSettings, odometer: Odometer, now_s: float) -> None:
        self._motor = motor
        self._odometer = odometer
        self._then_s = now_s
        self._integral_rev_s = self._stuck_s = 0.0

    def duty(self, now_s: float, wanted_rev_s: float) -> float:
        motor, odometer = self._motor, self._odometer
        seconds, self._then_s = min(now_s - self._then_s, PAUSE_S), now_s
        short_rev_s = wanted_rev_s - odometer.speed_rev_s
        trim = (CREEP_GAIN * short_rev_s + self._integral_rev_s) / motor.free_speed_rev_s
        if trim < CREEP_RESERVE:
            gained_rev_s = CREEP_INTEGRAL_PER_S * short_rev_s * seconds
            # Never negative: the cup pushes the cam down the ramp, then lets go and would stall it.
            self._integral_rev_s = max(0.0, self._integral_rev_s + gained_rev_s)
        needed = motor.friction_duty + wanted_rev_s / motor.free_speed_rev_s
        duty = max(0.0, needed + min(trim, CREEP_RESERVE))

        overdue_s = now_s - odometer.last_edge_s - 1.5 * odometer.edge_turns / wanted_rev_s
        if overdue_s < OLDEST_EDGE_S / 2:
            self._stuck_s = 0.0
            return duty
        self._stuck_s += seconds
        rising = max(duty, motor.breakaway_duty) + BREAKAWAY_DUTY_PER_S * self._stuck_s
        return min(MOST_BREAKAWAY_DUTY, rising)
