"""Watches what the motor does against what was asked of it, apart from the loop that asks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from controller.drive import faults
from controller.drive.faults import Fault, FaultError
from controller.drive.messages import Blow
from controller.drive.odometer import DELIVERY_S, Odometer
from controller.drive.regulator import PAUSE_S, RATE_BAND_PER_S, RATE_PER_S
from controller.drive.settling import Settled

LATE_LOOP_S = 0.075  # With a beat up to 20 ms old, the heartbeat gate drops out at 80 ms.
HARMLESS_PAUSE_S = 0.040  # A longer one can put an interval outside the band.
SILENT_S = 0.100
SLOW_SHARE, SLOW_S = 0.4, 0.150
STUCK_EDGES = 4  # A creeping motor may stick. It has as long as these would take, to break away.
FAST_SHARE, FAST_S = 1.15, 0.080
LOWEST_SPEED_LIMIT_REV_S = 1.4
BRAKING_S = 1.5
# What noise or lost edges can pass for, since every judgement of position rests on the encoder.
MIMICKED = (faults.EXTRA_CONTACT, faults.MISSED_CONTACT, faults.LOST_INDEX, faults.OVERSPEED)


class Demand(NamedTuple):
    """What a motion asks of the motor for one tick."""

    duty: float = 0.0  # 0 brakes.
    forward: bool = True
    speed_rev_s: float | None = 0.0  # What should come of it; None in open loop.
    blind: bool = False  # The encoder is itself under test.


BRAKE = Demand()


class Supervisor:
    """One for each motion. `check` raises FaultError."""

    def __init__(self, odometer: Odometer, now_s: float) -> None:
        self._odometer = odometer
        self._began_s = self._tick_s = now_s
        self._demand = BRAKE
        self._leg_s = self._index_s = now_s
        self._moving_s = self._keeping_up_s = self._in_bounds_s = now_s  # When each was last true.
        self._leg_turns = odometer.turns
        self._limit_rev_s = float("inf")
        self._lifted = False
        self._long_pauses_s: dict[float, float] = {}  # By when each ended.

    def check(self, inputs: Settled) -> None:
        now_s, demand, odometer = inputs.now_s, self._demand, self._odometer
        self._pass_time(now_s)
        if inputs.lost:
            raise FaultError(faults.QUEUE_FULL)
        self._lifted |= not inputs.levels.contact
        for edge in inputs.edges:
            if edge.signal == "index":
                self._index_s = edge.time_s

        if odometer.speed_rev_s <= self._limit_rev_s:
            self._in_bounds_s = now_s
        elif now_s - self._in_bounds_s > FAST_S:
            raise FaultError(faults.OVERSPEED)
        if demand.speed_rev_s == 0:
            if now_s - self._leg_s > BRAKING_S and odometer.speed_rev_s > LOWEST_SPEED_LIMIT_REV_S:
                raise FaultError(faults.OVERSPEED)
            return
        wanted_rev_s = demand.speed_rev_s or 0.0
        if odometer.speed_rev_s >= SLOW_SHARE * wanted_rev_s:
            self._keeping_up_s = now_s
        self._moving_s = max(self._moving_s, odometer.last_edge_s)
        creeping = 0 < wanted_rev_s < RATE_PER_S / 2
        judged_s = now_s - (STUCK_EDGES * odometer.edge_turns / wanted_rev_s if creeping else 0)
        silent = judged_s - self._moving_s > SILENT_S and not demand.blind
        if silent or judged_s - self._keeping_up_s > SLOW_S:
            raise FaultError(self._why_stalled())

    def expect(self, demand: Demand) -> None:
        """A leg is a stretch of driving one way, or of braking."""
        before, self._demand = self._demand, demand
        if (demand.speed_rev_s == 0) != (before.speed_rev_s == 0):
            self._leg_s = self._keeping_up_s = self._tick_s
            self._moving_s = self._tick_s + SILENT_S / 2
            self._leg_turns = self._odometer.turns
        if demand.speed_rev_s:
            self._limit_rev_s = max(FAST_SHARE * demand.speed_rev_s, LOWEST_SPEED_LIMIT_REV_S)

    def first_cause(self, symptom: Fault) -> Fault:
        turned_unseen = self._index_s > max(self._odometer.last_edge_s, self._leg_s) + DELIVERY_S
        if turned_unseen and symptom in (faults.JAM, faults.MOTOR_REVERSED, faults.LOST_EDGES):
            return faults.ENCODER_DEAD
        return (symptom in MIMICKED and self._odometer.trouble(self._began_s)) or symptom

    def spoiling_pause(self, blows: Sequence[Blow]) -> Fault | None:
        """An interval outside the band is no fault of the motor's if a long pause led up to it."""
        low, high = RATE_BAND_PER_S
        for early_s, late_s in pairwise(blow.time_s for blow in blows):
            if not low <= 1 / (late_s - early_s) <= high:
                for ended_s, pause_s in self._long_pauses_s.items():
                    if early_s - 1 / RATE_PER_S < ended_s < late_s:
                        return faults.late_loop(round(1000 * pause_s))
        return None

    def _pass_time(self, now_s: float) -> None:
        """Software PWM may stop in a pause too, so the motor is not judged on that time."""
        gap_s, self._tick_s = now_s - self._tick_s, now_s
        if gap_s > LATE_LOOP_S:
            raise FaultError(faults.late_loop(round(1000 * gap_s)))
        if gap_s > HARMLESS_PAUSE_S:
            self._long_pauses_s[now_s] = gap_s
        if (paused_s := gap_s - PAUSE_S) > 0:
            self._moving_s += paused_s
            self._keeping_up_s += paused_s
            self._in_bounds_s += paused_s

    def _why_stalled(self) -> Fault:
        moved_turns = abs(self._odometer.turns - self._leg_turns)
        if self._demand.forward and not self._lifted and 0.01 < moved_turns < 0.5:
            return faults.MOTOR_REVERSED
        return faults.JAM
