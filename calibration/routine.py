"""What a routine is, and all that it needs of the rest of the product.

A routine is a state machine written as a generator. It yields a prompt or a motion, rests there,
and is resumed with the answer or with what the motion saw. It never waits, so one driver serves
the command line and the station. At any `yield` it may be `Interrupted`, with the cam at rest.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Protocol, TypeVar

from calibration.camera_kit import Camera
from calibration.entries import Data, Kind
from calibration.limits import Limits
from calibration.prompts import Answer, Choice, Field, Outcome, Prompt
from phrases import say


@dataclass(frozen=True)
class Lift:
    """Raise the cup, to this far before the cam's step. `exact` first crawls over the step."""

    short_turns: float = 0.035
    exact: bool = False


@dataclass(frozen=True)
class Inch:
    """Creep forward. The cup falls if the step is passed."""

    turns: float


@dataclass(frozen=True)
class Lower:
    """Set the cup on the base, with no blow."""


@dataclass(frozen=True)
class Brush:
    """Turn at 2 rev/s with the cup resting on the gauge."""

    turns: int


@dataclass(frozen=True)
class Drop:
    blows: int


@dataclass(frozen=True)
class Hold:
    """Hold the outputs, open loop, and trace the inputs. `blind` does without the encoder."""

    seconds: float
    duty: float = 0.0
    blind: bool = False
    heartbeat: bool = False
    run_lamp: bool = False
    fault_lamp: bool = False
    buzzer: bool = False
    most_turns: float | None = None  # Brake once the encoder has moved this far.


Motion = Lift | Inch | Lower | Brush | Drop | Hold


@dataclass(frozen=True)
class Work:
    motion: Motion
    text: str  # Shown meanwhile.
    step: str = ""  # A stable name, where the technician has something to do meanwhile.


class Blow(Protocol):
    """Where the cam was, in turns after the index, as the cup left the base and as it landed."""

    @property
    def time_s(self) -> float: ...
    @property
    def lift_off_turns(self) -> float | None: ...
    @property
    def impact_turns(self) -> float | None: ...


class Trace(Protocol):
    """Each input's level at the start, and its edges as (time, active)."""

    @property
    def started_s(self) -> float: ...
    @property
    def active_at_start(self) -> Mapping[str, bool]: ...
    @property
    def edges(self) -> Mapping[str, Sequence[tuple[float, bool]]]: ...


class Moved(Protocol):
    @property
    def ended_by(self) -> str: ...
    @property
    def blows(self) -> Sequence[Blow]: ...
    @property
    def rates_per_s(self) -> Sequence[float]: ...
    @property
    def turns(self) -> float: ...
    @property
    def noise(self) -> Mapping[str, int]: ...
    @property
    def trace(self) -> Trace | None: ...


class Log(Protocol):
    """The device log, as one technician writes to it."""

    def record(self, kind: Kind, passed: bool | None, data: Data) -> None:
        """On disk when it returns."""

    def last(self, kind: Kind) -> Data:
        """The data of the latest entry of a kind; empty if there is none."""

    def samples_since_good_check(self) -> list[str]: ...


@dataclass(frozen=True)
class Reading:
    """From an instrument, with every digit that it sent."""

    value: Decimal
    instrument: str
    raw: str


class ReadingError(Exception):
    """An instrument gave no reading. The message names cause and remedy."""


Instrument = Callable[[], Reading]


class Interrupted(Exception):  # noqa: N818 (as KeyboardInterrupt: it need not be an error)
    """By Cancel, STOP, a fault or the drive's refusal. The message says which."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code  # `cancel`, `stop`, `refused`, or the fault's own.


class TuningError(Exception):
    """Figures cannot be used or saved. The message names cause and remedy."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key  # The figure that is out of range.


class Tuner(Protocol):
    """Figures are keys of the config's `drive` section. Each method may raise TuningError."""

    def try_out(self, figures: Data) -> None:
        """Have the drive use these figures, until `settle`."""

    def save(self, figures: Data) -> str:
        """Keep them for good, and say where."""

    def settle(self) -> None:
        """Have the drive use the figures last saved."""


@dataclass(frozen=True)
class Kit:
    """All that a routine has to work with."""

    log: Log
    limits: Limits
    pins: Mapping[str, int]
    tuner: Tuner
    clear_fault: Callable[[], None]
    balance: Instrument | None
    indicator: Instrument | None
    camera: Camera | None = None


Result = TypeVar("Result")
Steps = Generator[Prompt | Work, Any, Result]


@dataclass(frozen=True)
class Routine:
    id: str  # Also its command: `casagrande calibrate ID`.
    title: str
    summary: str
    steps: Callable[[Kit], Steps[Outcome]]
    records: tuple[Kind, ...]  # The first carries its verdict.
    turns_cam: bool = False
    weighs: bool = False
    commissioning: bool = False  # The screen offers it there, and not with the everyday ones.
    finds_faults: bool = False  # It may begin while a fault is latched.
    start_confirms: bool = False  # A hand is busy, so START stands for a prompt's only choice.

    @property
    def blocked_by_fault(self) -> bool:
        return self.turns_cam and not self.finds_faults


def ask(
    step: str,
    title: str,
    text: str,
    *choices: Choice,
    fields: tuple[Field, ...] = (),
    drawing: str = "",
    guide: tuple[str, ...] = (),
) -> Steps[Answer]:
    answer: Answer = yield Prompt(step, title, text, choices, fields, drawing, guide)
    return answer


def move(motion: Motion, text: str, step: str = "") -> Steps[Moved]:
    moved: Moved = yield Work(motion, text, step)
    return moved


def trace(hold: Hold, text: str, step: str = "") -> Steps[Trace]:
    moved = yield from move(hold, text, step)
    if moved.trace is None:
        raise Interrupted("refused", say("The drive did not report its inputs. Start again."))
    return moved.trace


def needs_leave(motion: Motion) -> bool:
    """Whether it can turn the cam, so that the technician must have confirmed it."""
    return not isinstance(motion, Hold) or motion.duty > 0 or motion.heartbeat
