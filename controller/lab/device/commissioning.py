"""Commissioning: the routines in a safe order, and how far a station has come.

Progress is read from the device log, so it resumes after a restart.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from calibration.commissioning.lab import LAB
from calibration.commissioning.sign import COMMISSIONED
from calibration.height import HEIGHT
from calibration.motor import TUNING_SAVED
from calibration.registry import KINDS, ROUTINES
from calibration.routine import Routine
from controller.errors import NotFoundError, RefusedError
from controller.lab.device.history import HistoryEntry, describe
from controller.records.entries import BACKUP, TRIAL_BEGUN, Entry
from controller.records.store import Store
from phrases import say


@dataclass(frozen=True)
class Stage:
    id: str
    title: str
    summary: str
    judged_by: str  # Kinds of entry.
    done_by: str
    rewires: bool = False  # Its faults are mended by moving wires, so all after it is done again.


def _stage(routine_id: str, done_by: str = "", rewires: bool = False) -> Stage:
    routine = ROUTINES[routine_id]
    kind = routine.records[0].id
    return Stage(routine.id, routine.title, routine.summary, kind, done_by or kind, rewires)


STAGES = (
    _stage("first-checks"),
    _stage("balance"),
    _stage("wiring", rewires=True),
    _stage("direction", rewires=True),
    _stage("safety"),
    _stage("sensors"),
    _stage("noise"),
    _stage("motor", done_by=TUNING_SAVED.id),
    _stage("cam"),
    _stage("height"),
    _stage("counted-run"),
    Stage("backup", say("Backup"), say("Save the records to a USB stick."), BACKUP, BACKUP),
    _stage("sign"),
)
_BY_KIND = {kind: stage for stage in STAGES for kind in (stage.judged_by, stage.done_by)}


@dataclass(frozen=True)
class StepView:
    id: str  # Of its routine, if it is not `backup`.
    title: str
    summary: str
    blocked_by_fault: bool  # A latched fault must be acknowledged first.
    state: Literal["done", "failed", "next", "waiting"]
    found: str = ""  # What its latest entry says. After a failure: cause and remedy.
    by: str = ""
    time: datetime | None = None


@dataclass(frozen=True)
class Progress:
    steps: tuple[StepView, ...]
    begun: bool
    due: bool  # The station is new, and should be led through the steps.
    signed: HistoryEntry | None  # The latest signature.

    @property
    def current(self) -> StepView:
        return next(step for step in self.steps if step.state != "done")


def progress(store: Store) -> Progress:
    """Since the latest signature. A station that has run a trial is not new."""
    signed = store.latest(COMMISSIONED.id)
    entries = _round(store, after=signed)
    latest = _replay(entries)
    current = next(stage for stage in STAGES if not _is_done(latest.get(stage)))
    steps = tuple(_view(stage, latest.get(stage), stage is current) for stage in STAGES)
    new = not signed and not store.latest(TRIAL_BEGUN)
    due = new and (bool(entries) or not store.latest(HEIGHT.id))
    return Progress(steps, bool(entries), due, describe(signed) if signed else None)


def record(store: Store) -> tuple[HistoryEntry, ...]:
    """Every entry behind the latest signature, failures too, and then the signature itself."""
    signed = store.latest(COMMISSIONED.id)
    if signed is None:
        problem = say("No commissioning record is signed yet. Finish commissioning first.")
        raise NotFoundError("not_commissioned", problem)
    entries = _round(store, after=store.latest(COMMISSIONED.id, before=signed.sequence))
    return tuple(
        describe(entry)
        for entry in entries
        if entry.sequence <= signed.sequence and entry.kind in KINDS
    )


def refuse_out_of_order(store: Store, routine: Routine) -> None:
    """Nobody signs for steps not done, and a new build's cam turns only in the safe order."""
    stage, now = _BY_KIND.get(routine.records[0].id), progress(store)
    held_to_order = now.due and now.begun and routine.turns_cam
    if stage is None or not (held_to_order or stage is STAGES[-1]):
        return
    if STAGES.index(stage) > now.steps.index(now.current):
        problem = say(
            "Commissioning has not come this far. First do: {step}.", step=now.current.title
        )
        raise RefusedError("out_of_order", problem)


def _round(store: Store, after: Entry | None) -> list[Entry]:
    first = store.first(LAB.id, after=after.sequence if after else 0)
    return store.log(*_BY_KIND, after=first.sequence - 1) if first else []


def _replay(entries: list[Entry]) -> dict[Stage, Entry]:
    """The entry that stands for each stage. One counts only if all before it were done."""
    latest: dict[Stage, Entry] = {}
    for entry in entries:
        stage = _BY_KIND[entry.kind]
        place = STAGES.index(stage)
        if entry.passed is False and stage.rewires:
            latest = {each: latest[each] for each in STAGES[:place] if each in latest}
        reached = all(_is_done(latest.get(each)) for each in STAGES[:place])
        if (reached or stage in latest) and (entry.passed is False or entry.kind == stage.done_by):
            latest[stage] = entry
    return latest


def _is_done(entry: Entry | None) -> bool:
    return entry is not None and entry.passed is not False


def _view(stage: Stage, entry: Entry | None, current: bool) -> StepView:
    blocked_by_fault = stage.id in ROUTINES and ROUTINES[stage.id].blocked_by_fault
    heading = (stage.id, stage.title, stage.summary, blocked_by_fault)
    if entry is None:
        return StepView(*heading, "next" if current else "waiting")
    found = describe(entry).summary if entry.kind in KINDS else ""
    return StepView(*heading, "done" if _is_done(entry) else "failed", found, entry.by, entry.time)
