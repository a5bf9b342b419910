"""Runs one calibration routine at a time on the drive and the store. It never waits."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import partial

from calibration import registry, routine
from calibration.camera_kit import Camera
from calibration.prompts import AnswerError, Field, Outcome, Prompt
from calibration.routine import Interrupted, Kit, Routine, Steps, Work, needs_leave
from controller.atterberg import Profile
from controller.drive import messages
from controller.drive.link import DriveLink
from controller.drive.messages import Event, Finished, Pressed, Refused
from controller.errors import BadInputError, NotFoundError, RefusedError
from controller.lab import typed
from controller.lab.device import status as device
from controller.lab.device.commissioning import refuse_out_of_order
from controller.lab.device.gate import Gate
from controller.lab.device.instruments import DeviceLog, DriveTuner, Instruments, limits_of
from controller.lab.device.signals import Signals, signals
from controller.records.errors import StoreError
from controller.records.store import Store
from phrases import say

TECHNICIAN = Field("by", say("Technician's name"))
STOPPED = ("stop", say("STOP was pressed."))

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RoutineInfo:
    id: str
    title: str
    summary: str
    turns_cam: bool = False


ROUTINES = {
    each.id: RoutineInfo(each.id, each.title, each.summary, each.turns_cam)
    for each in registry.ROUTINES.values()
    if not each.commissioning
}


@dataclass(frozen=True)
class CalibrationView:
    """Exactly one of `prompt`, `busy` and `outcome` is set."""

    routine: str
    title: str
    number: int  # An answer must quote it, so that a double tap cannot answer the next prompt.
    prompt: Prompt | None = None
    busy: str | None = None
    outcome: Outcome | None = None
    doing: str = ""  # While busy: the name of what the technician is to do meanwhile.


@dataclass
class _Session:
    routine: Routine
    steps: Steps[Outcome]
    motion: messages.Motion | None = None  # Sent, and not yet finished.
    may_move: bool = False
    ending: Interrupted | None = None  # Held back until the cam is at rest.


class Calibration:
    def __init__(
        self, drive: DriveLink, store: Store, gate: Gate, profile: Profile, instruments: Instruments
    ) -> None:
        self._drive = drive
        self._store = store
        self._gate = gate
        self.profile = profile
        self._instruments = instruments
        self._tuner = DriveTuner(drive, instruments)
        self._session: _Session | None = None
        self._views = 0
        self.camera: Camera | None = None  # The lab sets it.
        self.view: CalibrationView | None = None

    @property
    def active(self) -> bool:
        """A routine is open, or has been cancelled and its cam is not yet at rest."""
        return self._session is not None

    def signals(self) -> Signals:
        return signals(self._drive.vitals, self._instruments.wiring)

    def begin(self, routine_id: str, by: str) -> None:
        chosen = registry.ROUTINES.get(routine_id)
        if chosen is None:
            ids = ", ".join(registry.ROUTINES)
            raise NotFoundError("no_such_routine", say("Choose one of: {ids}.", ids=ids))
        self._refuse_unless_free(chosen)
        refuse_out_of_order(self._store, chosen)
        kit = self._kit(DeviceLog(self._store, self._gate, technician(by)))
        self._session = session = _Session(chosen, chosen.steps(kit))
        self._resume(session, None)

    def answer(self, number: int, choice_id: str, values: Mapping[str, str]) -> None:
        session, view = self._session, self.view
        if not (session and view and view.prompt and view.number == number):
            raise RefusedError("stale_prompt", say("That question is over. Read the new one."))
        try:
            answer = view.prompt.accept(choice_id, values)
        except AnswerError as error:
            raise BadInputError("bad_answer", str(error)) from error
        session.may_move = answer.choice.moves_cam
        self._resume(session, answer)

    def cancel(self) -> None:
        """End the open routine, or else put its outcome away. The cam is stopped where it is."""
        if self._session:
            self._interrupt(self._session, Interrupted("cancel", say("It was cancelled.")))
        else:
            self.view = None

    def handle(self, event: Event) -> None:
        session = self._session
        if session is None:
            return
        match event:
            case Finished() if event.motion == session.motion:
                self._resume(session, _interruption(event, session) or event)
            case Refused() if event.command == session.motion:
                self._resume(session, Interrupted("refused", event.reason))
            case Pressed("start") if session.routine.start_confirms:
                self._confirm_from_panel()
            case Pressed("stop") if session.motion and session.may_move:
                # The drive has seen to it, unless the press fell between two motions.
                self._interrupt(session, Interrupted(*STOPPED))

    def _refuse_unless_free(self, chosen: Routine) -> None:
        if self._session:
            title = self._session.routine.title
            raise RefusedError("calibrating", say("Finish or cancel: {title}.", title=title))
        if self._drive.status.activity != "idle":
            raise RefusedError("busy", say("The cam is turning. Wait for it, or press STOP."))
        fault = device.latched_fault(self._store) or self._drive.status.fault
        if fault and chosen.blocked_by_fault:
            raise RefusedError("fault", device.fault_notice(fault).message)
        if trouble := self._store.trouble():
            raise RefusedError(trouble.code, str(trouble))

    def _interrupt(self, session: _Session, reason: Interrupted) -> None:
        if session.motion is None:
            self._resume(session, reason)
            return
        session.ending = session.ending or reason
        self._drive.send(messages.Stop())
        self._show(session, busy=say("Stopping."))

    def _confirm_from_panel(self) -> None:
        view = self.view
        if view and view.prompt and len(view.prompt.choices) == 1:
            self.answer(view.number, view.prompt.choices[0].id, {})

    def _kit(self, log: DeviceLog) -> Kit:
        return Kit(
            log=log,
            limits=limits_of(self.profile),
            pins={signal: line.pin for signal, line in self._instruments.wiring},
            tuner=self._tuner,
            clear_fault=partial(self._clear_fault, log),
            balance=self._instruments.balance,
            indicator=self._instruments.indicator,
            camera=self.camera,
        )

    def _clear_fault(self, log: DeviceLog) -> None:
        device.log_acknowledgement(self._store, log.by)
        self._drive.send(messages.Acknowledge())

    def _resume(self, session: _Session, reply: object) -> None:
        self._session = session.motion = None  # So that no error leaves a dead routine open.
        steps, session.ending = session.steps, None
        try:
            step = steps.throw(reply) if isinstance(reply, Interrupted) else steps.send(reply)
        except StopIteration as end:
            self._show(session, outcome=end.value)
        except Interrupted as reason:
            lines = (str(reason), say("Nothing was recorded."))
            self._show(session, outcome=Outcome(None, say("Not finished"), lines))
        except StoreError as error:
            self._show(
                session, outcome=Outcome(None, say("It could not be recorded"), (str(error),))
            )
        else:
            self._take(session, step)
            self._session = session

    def _take(self, session: _Session, step: Prompt | Work) -> None:
        if isinstance(step, Prompt):
            self._show(session, prompt=step)
            return
        if needs_leave(step.motion) and not session.may_move:
            raise RuntimeError(f"{session.routine.id} asked for {step.motion} without confirmation")
        session.motion = _for_drive(step.motion)
        self._drive.send(session.motion)
        self._show(session, busy=step.text, doing=step.step)

    def _show(
        self,
        session: _Session,
        prompt: Prompt | None = None,
        busy: str | None = None,
        outcome: Outcome | None = None,
        doing: str = "",
    ) -> None:
        self._views += 1
        shown = session.routine
        self.view = CalibrationView(
            shown.id, shown.title, self._views, prompt, busy, outcome, doing
        )
        if outcome:
            _log.info("Calibration %s: %s", shown.id, outcome.title)


def technician(name: str) -> str:
    try:
        return typed.person(TECHNICIAN.clean(name))
    except AnswerError as error:
        raise BadInputError("bad_answer", str(error)) from error


def _interruption(finished: Finished, session: _Session) -> Interrupted | None:
    if fault := finished.fault or finished.parking_fault or finished.void:
        return Interrupted(fault.code, str(fault))
    # While the cam is held still the drive only traces STOP, and the next motion may turn it.
    traced = session.may_move and finished.trace and finished.trace.edges["stop"]
    stopped = finished.ended_by == "stop" or traced
    return session.ending or (Interrupted(*STOPPED) if stopped else None)


def _for_drive(motion: routine.Motion) -> messages.Motion:
    match motion:
        case routine.Lift(short_turns, exact):
            return messages.Raise(short_turns, exact)
        case routine.Inch(turns):
            return messages.Inch(turns)
        case routine.Lower():
            return messages.Park()
        case routine.Brush(turns):
            return messages.TurnOnGauge(turns)
        case routine.Drop(blows):
            return messages.Run(blows)
        case routine.Hold():
            return messages.Probe(**asdict(motion))
