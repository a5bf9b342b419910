"""What a screen is told: plain frozen data, with every sentence already written."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from controller.atterberg import Result
from controller.lab.device.gate import Notice
from controller.lab.journal.cans import Use
from controller.lab.journal.model import Returned, SampleState, TrialState
from controller.lab.messages import Message
from controller.lab.weighing.requests import Purpose
from controller.model.details import Value
from controller.model.record import Correction, MassName, Portion, Revision, SignOff

StepCode = Literal[
    "calibrating",
    "running",
    "stopping",
    "fault",
    "which_blow",
    "review",
    "weigh",
    "no_sample",
    "blocked",
    "tare",
    "ready",
    "plastic",
    "finish",
]


@dataclass(frozen=True)
class Status:
    """May a trial run, and if not, why."""

    ready: bool
    blockers: tuple[Notice, ...]
    warnings: tuple[Notice, ...]
    simulated: bool
    standard: str

    def to_json(self) -> dict[str, object]:
        return {
            "ready": self.ready,
            "blockers": [notice.code for notice in self.blockers],
            "warnings": [notice.code for notice in self.warnings],
            "messages": {notice.code: notice.message for notice in self.blockers + self.warnings},
            "simulated": self.simulated,
            "standard": self.standard,
        }


@dataclass(frozen=True)
class Action:
    """A button. `do` names what it calls, on the bench's sample, with the values that are set.

    Where it has a `path`, posting `body` to that route says it more exactly.
    """

    do: Literal[
        "start",
        "acknowledge",
        "begin_routine",
        "open",
        "edit",
        "shelve",
        "accept_trial",
        "correct_count",
        "reject_trial",
        "declare_nonplastic",
        "ask",
        "oven",
        "commission",
        "post",
    ]
    label: str
    trial: int | None = None
    blows: int | None = None
    reason: str | None = None
    limit: Literal["LL", "PL"] | None = None
    declared: bool | None = None
    purpose: Purpose | None = None
    routine: str | None = None
    confirm: str | None = None  # A question to put first.
    moves_cam: bool = False
    path: str | None = None
    body: dict[str, str] | None = None


@dataclass(frozen=True)
class Step:
    """The one thing to do next. Its first action is the usual one; `more` are the rare ones."""

    code: StepCode
    title: str
    text: str
    actions: tuple[Action, ...] = ()
    more: tuple[Action, ...] = ()
    guide: tuple[str, ...] = ()  # The procedure, for one who does not know it.
    target: tuple[int, int] | None = None  # The blows to aim for.


@dataclass(frozen=True)
class WeighingView:
    """`pick`: no can is chosen. `place`: waiting for its mass. `query`: keep it, or again?"""

    purpose: Purpose
    state: Literal["pick", "place", "query"]
    trial: int | None
    can: str
    mass: MassName  # Which mass comes next. A can with no tare is first weighed empty.
    queried_g: float | None
    title: str
    text: str
    choices: tuple[str, ...]  # The cans to offer. Any other may be typed or scanned.
    asked: bool  # The operator asked for it or chose its can, so it can be cancelled.


@dataclass(frozen=True)
class RangeView:
    """A range of blows that the standard asks for, and the trial that fills it."""

    low: int
    high: int
    trial: int | None
    blows: int | None


@dataclass(frozen=True)
class TrialView:
    number: int
    state: TrialState
    blows: int
    late_blows: int
    rate_min_per_s: float | None
    rate_max_per_s: float | None
    reason: str
    cause: str  # The code of the reason, unless a person typed it.
    check: int
    trace: str | None  # The file in which the drive kept a void trial.
    can: int | None  # Its number among the sample's cans.
    stop_blows: int  # The count when STOP was pressed.
    has_pictures: bool
    from_pictures: bool  # `blows` was read from them.


@dataclass(frozen=True)
class DryingView:
    grams: float
    time: datetime
    hours_in_oven: float | None


@dataclass(frozen=True)
class CanView:
    number: int
    label: str
    use: Use
    trial: int | None
    tare_g: float
    wet_g: float
    dry_g: float | None
    water_content: float | None
    typed: tuple[MassName, ...]
    used: bool
    discarded: str
    dryings: tuple[DryingView, ...]  # Every dry weighing. The last one counts.


@dataclass(frozen=True)
class SampleView:
    id: int
    version: int
    name: str
    state: SampleState
    simulated: bool
    opened_at: datetime
    fields: dict[str, Value]
    standard_name: str
    ranges: tuple[RangeView, ...]
    trials: tuple[TrialView, ...]
    cans: tuple[CanView, ...]
    nonplastic: tuple[str, ...]
    result: Result
    corrections: tuple[Correction, ...]
    revision: int
    revision_reason: str
    sign_off: SignOff | None
    signed_revisions: tuple[Revision, ...]
    title: str  # The name, with the record number if it has a twin.
    twins: tuple[int, ...]
    cancelled: str  # Why.
    returned: Returned | None
    mixed_at: datetime | None
    cured_at: datetime | None  # When a cure that is being timed is long enough.
    plastic_limit_owed: bool
    portions: tuple[Portion, ...]  # Other samples of the same soil.
    closure_mm: float
    thread_mm: float
    intermediate_band: tuple[float, float] | None


@dataclass(frozen=True)
class BenchView:
    version: int  # Of the records: it rises with every step.
    status: Status
    step: Step
    running: bool
    blows: int | None  # Of the running trial, or else the sample's latest.
    rate_per_s: float | None
    rate_band_per_s: tuple[float, float]
    sample: SampleView | None
    weighing: WeighingView | None
    reminders: tuple[Notice, ...]
    message: Message | None
    free_cans: tuple[str, ...]
    cans_in_oven: int
