"""Counts blows, and learns from them and the index where the cam's step is."""

import collections
import math
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from controller.drive import faults
from controller.drive.cam import Cam
from controller.drive.contact import LIFT_TURNS, REBOUND_TURNS, Contact
from controller.drive.faults import Fault, FaultError
from controller.drive.index import Index
from controller.drive.messages import Blow
from controller.drive.odometer import Odometer
from controller.drive.settling import Settled

# How far from the learned step a cup may leave the cam: in a run, and as one starts or creeps.
STEP_TOLERANCE_TURNS, LOOSE_TOLERANCE_TURNS = 0.03, 0.08
# A blow is due 0.09 turn after the step. The rest allows for rebounds and late delivery.
OVERDUE_TURNS = 1.3
OVERDUE_AT_REST_TURNS = 1.04
CHATTER_TURNS = 0.006  # How far it can move a touch.
EARLIER_IS_LIKELIER = 0.03
CONVINCING_TOUCHES = 4  # Noise might pass for fewer.


class Landing(NamedTuple):
    """A moment that may have been the impact, and where the cup then left the cam."""

    blow: Blow
    released_at: float
    at_speed: bool
    faint: bool


class Counter:
    """Judges each edge by where the cam was. Positions are the odometer's."""

    def __init__(
        self, odometer: Odometer, cam: Cam, step: float | None, noise: collections.Counter[str]
    ) -> None:
        self._odometer = odometer
        self._noise = noise
        self.step = step  # The step that the cam last passed, if that is known.
        self.cam = cam
        self.blows: list[Blow] = []
        self.begin_forward(0.0, cup_on_base=True, blows_due=False)
        self.forward = False

    @property
    def phase_turns(self) -> float | None:
        """How far the cam is past its step."""
        return None if self.step is None else self._odometer.turns - self.step

    def begin_forward(self, now_s: float, cup_on_base: bool, blows_due: bool) -> None:
        self._index = Index(self._odometer, self._noise)
        self.contact = Contact(self._odometer, now_s, cup_on_base)
        self._began_at, self._blows_due, self.forward = self._odometer.turns, blows_due, True
        self._landings: list[Landing] = []  # What the latest blow may have been.
        self._has_closed = False

    def end_forward(self) -> None:
        """With the cam at rest. Raises FaultError if it has passed its step with no blow."""
        if not self.forward:
            return
        if self._blows_due and (self.phase_turns or 0) > OVERDUE_AT_REST_TURNS:
            self._overdue()
        self.forward = False
        if self._landings and self._landings[0].at_speed:
            convincing = self._has_closed or len(self.blows) >= CONVINCING_TOUCHES
            if len(self._landings) > 1 or not convincing:
                self.step = None  # Not sure enough of it to back up by.

    def check_place(self, cup_on_base: bool) -> None:
        """With the cam at rest: forget the step if the cup may have gone over it unseen."""
        if (self.phase_turns or 0) > (1 - LIFT_TURNS if cup_on_base else 1):
            self.step = None

    def recognise_cam(self) -> None:
        """Place the step from what is remembered, with no blow, if two marks agree on it."""
        lifted_at, index_at = self.contact.lifted_at, self._index.turns
        if lifted_at is not None and index_at is not None:
            self.step = self.cam.step_before(lifted_at, index_at)

    def first_cause(self, symptom: Fault) -> Fault:
        """With the wrong number of edges to a turn, blows seem to come in the wrong place."""
        misplaced = self.forward and symptom in (faults.EXTRA_CONTACT, faults.MISSED_CONTACT)
        return (misplaced and self._index.miscount()) or symptom

    def update(self, inputs: Settled) -> None:
        if not self.forward:
            return
        for pulse in inputs.pulses:
            if pulse.signal == "contact" and self._blows_due:
                self.contact.touch(pulse)
        for signal, time_s, active in inputs.edges:
            if signal == "index" and self._index.on_edge(time_s, active) and not self._blows_due:
                self._follow_index(self._odometer.turns_at(time_s))
            elif signal == "contact" and self._blows_due:
                (self._on_closing if active else self.contact.open)(time_s)
        self._index.check()
        turns = self._odometer.turns
        if self._blows_due:
            if turns - (self._began_at if self.step is None else self.step) > OVERDUE_TURNS:
                self._overdue()
        elif self.step is not None and turns - self.step >= 1:
            self.step += 1

    def _follow_index(self, turns: float) -> None:
        """With no blows to go by, the index keeps the step's place from drifting."""
        if self.step is not None and (after := self.cam.step_after_index_turns) is not None:
            self.step += math.remainder(turns + after - self.step, 1)

    def _on_closing(self, time_s: float) -> None:
        contact = self.contact
        if contact.closed_by_a_blow(time_s, low=(self.phase_turns or 1) < 1 - LIFT_TURNS):
            times_s = contact.rebounds_until(time_s)
            if self.step is None:
                self._count_turn_before(times_s)
            self._count(times_s, or_else=faults.EXTRA_CONTACT)
            self._has_closed = True
        contact.settle()

    def _overdue(self) -> None:
        """A lone touch counts if it is where the step says, or a turn after another."""
        contact, due_at = self.contact, math.inf
        if self._landings and (self.cam.lift_off_turns or 1) < REBOUND_TURNS:  # A long ramp.
            due_at = self._landings[0].released_at + 1
        times_s = contact.lone_touches_s(due_at)
        if self.step is None:
            if contact.a_turn_before(times_s):
                self._count_turn_before(times_s)
            elif times_s and self._odometer.turns - self._began_at < 1 + OVERDUE_TURNS:
                return
            else:
                raise FaultError(
                    faults.CUP_MISSING if contact.never_closed else faults.MISSED_CONTACT
                )
        self._count(times_s, or_else=faults.MISSED_CONTACT)
        contact.settle()
        contact.open(self.blows[-1].time_s)

    def _count_turn_before(self, times_s: list[float]) -> None:
        """The first blow to be recognised may be the second."""
        earlier_s = self.contact.a_turn_before(times_s)
        turns = self.contact.released_at(min(times_s)) - self._began_at
        if earlier_s or turns > 1 + STEP_TOLERANCE_TURNS:
            self._count(earlier_s, or_else=faults.MISSED_CONTACT)
            self.contact.open(earlier_s[0])

    def _count(self, times_s: list[float], or_else: Fault) -> None:
        """Take as a blow the one of these that fits the cam's place best, or else the first."""
        landings = [self._landing(time_s) for time_s in times_s]
        step, tolerance_turns = self.step, LOOSE_TOLERANCE_TURNS
        if self._landings and landings:
            misfit = _first_misfit if len(self.blows) == 1 else _misfit
            before, landing = min(product(self._landings, landings), key=misfit)
            self.blows[-1], step, landings = before.blow, before.released_at, [landing]
            if len(self.blows) > 1 and landing.at_speed:
                tolerance_turns = STEP_TOLERANCE_TURNS
        if step is not None:
            landings = [at for at in landings if abs(at.released_at - step - 1) <= tolerance_turns]
        if not landings:
            raise FaultError(or_else)
        self.blows.append(landings[0].blow)
        self.step, self._landings = landings[0].released_at, landings
        if (lifted_at := self.contact.lifted_at) is not None:
            self.cam = replace(self.cam, lift_off_turns=lifted_at - self.step + 1)
        if (index_at := self._index.turns) is not None:
            self.cam = replace(self.cam, step_after_index_turns=(self.step - index_at) % 1)

    def _landing(self, time_s: float) -> Landing:
        contact, index_at, blow = self.contact, self._index.turns, Blow(time_s)
        if index_at is not None and (lifted_at := contact.lifted_at) is not None:
            impact_at = self._odometer.turns_at(time_s)
            blow = Blow(time_s, (impact_at - index_at) % 1, (lifted_at - index_at) % 1)
        return Landing(
            blow, contact.released_at(time_s), contact.at_speed(time_s), contact.is_faint(time_s)
        )


def _misfit(pair: tuple[Landing, Landing]) -> float:
    """Blows come a turn apart, and noise does not."""
    return abs(pair[1].released_at - pair[0].released_at - 1)


def _first_misfit(pair: tuple[Landing, Landing]) -> float:
    """Rebounds also come a turn apart: take the earliest pair that fits, if not all spikes."""
    first, second = pair
    lateness = EARLIER_IS_LIKELIER * (first.released_at + second.released_at)
    return max(CHATTER_TURNS, _misfit(pair)) + lateness + (first.faint and second.faint)
