"""Electrical noise on the inputs: a survey with the motor running, and the same limit for runs."""

from collections import Counter
from collections.abc import Mapping

from calibration.entries import Account, Data, Kind, Limit
from calibration.prompts import TURN, Outcome
from calibration.routine import Hold, Kit, Routine, Steps, ask, move
from calibration.wires.faults import PANEL, SENSORS
from phrases import listed, say

# The drive ignores each pulse. Many are a warning that a longer one may get through.
# On a long ramp each blow is itself only a pulse, so the contact may have two more a second.
PULSES_PER_S = dict.fromkeys((*SENSORS, *PANEL), Limit(None, 1, "")) | {
    "contact": Limit(None, 3, "")
}
RUNS = (Hold(5, duty=0.55, heartbeat=True), Hold(5, duty=0.7, heartbeat=True))


def survey(kit: Kit) -> Steps[Outcome]:
    text = say("The cam turns for 10 s, and the cup drops. Touch no button meanwhile.")
    yield from ask("survey", ROUTINE.title, text, TURN)
    pulses: Counter[str] = Counter()
    for run in RUNS:
        pulses.update((yield from move(run, say("Listening for noise."))).noise)
    data = tally(pulses, sum(run.seconds for run in RUNS))
    passed = not noisy_wires(data)
    kit.log.record(NOISE, passed, data)
    title = say("The wires are quiet") if passed else say("A wire picks up noise")
    return Outcome(passed, title, (_describe(data).summary,))


def tally(pulses: Mapping[str, int], seconds: float) -> Data:
    """The data of an entry."""
    counts = {wire: pulses.get(wire, 0) for wire in PULSES_PER_S}
    return {"pulses": counts, "seconds": round(seconds, 1)}


def noisy_wires(data: Data) -> list[str]:
    return [wire for wire, rate in _rates(data).items() if not PULSES_PER_S[wire].allows(rate)]


def _rates(data: Data) -> dict[str, float]:
    return {wire: round(count / data["seconds"], 1) for wire, count in data["pulses"].items()}


def _describe(data: Data) -> Account:
    summary = say("No wire is noisy.")
    if wires := noisy_wires(data):
        summary = say(
            "Noise on this wire: {wires}. Move it away from the motor leads, "
            "and check its filter, its pull-up and its ground.",
            wires=listed(wires),
        )
    measurements = (
        PULSES_PER_S[wire].measurement(say("{wire}: pulses a second", wire=wire), rate)
        for wire, rate in _rates(data).items()
    )
    return Account(summary, tuple(measurements))


NOISE = Kind("noise", say("Noise check"), _describe, on_failure="warn")
ROUTINE = Routine(
    "noise",
    say("Noise survey"),
    say("Counts false pulses on each wire while the motor runs."),
    survey,
    (NOISE,),
    turns_cam=True,
    commissioning=True,
)
