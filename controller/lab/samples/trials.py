"""A trial from START to its record."""

from collections.abc import Sequence
from dataclasses import dataclass

from controller.drive.messages import Blow, Finished
from controller.drive.regulator import RATE_BAND_PER_S
from controller.lab.journal.kinds import Kind
from controller.lab.journal.ledger import Ledger
from controller.lab.journal.progress import can_is_lost, counting_trials
from controller.lab.journal.reasons import Reason, coded
from controller.lab.people import tester
from controller.records.entries import Entry


@dataclass(frozen=True)
class Begun:
    """A trial whose beginning is on disk, so that a power cut cannot hide it."""

    sample: int
    trial: int
    entry: Entry


def begin_trial(ledger: Ledger, sample_id: int, check: int) -> Begun:
    with ledger.editing(sample_id) as sample:
        who = tester.note(ledger.store, str(sample.fields["tested_by"]))
        data = {"check": check, "day": ledger.today(), **who}
        entry = ledger.write(sample, Kind.TRIAL_BEGUN, data)
        reject_trials_with_lost_cans(ledger, sample_id)
    return Begun(sample_id, len(sample.trials) + 1, entry)


def end_trial(
    ledger: Ledger, begun: Begun, finished: Finished, drift: Reason, trace: str | None
) -> None:
    if ledger.store.entry(begun.entry.sequence) != begun.entry:
        return  # A backup was restored while it ran, and its sample went with the old records.
    first_s = finished.blows[0].time_s if finished.blows else finished.stop_time_s or 0.0

    def times_s(blows: Sequence[Blow]) -> list[float]:
        return [round(blow.time_s - first_s, 6) for blow in blows]

    stop_s = finished.stop_time_s
    _write_end(
        ledger,
        begun.sample,
        begun.trial,
        ended_by="fault" if finished.fault else finished.ended_by,
        void=why_void(finished),
        drop_times_s=times_s(finished.blows),
        late_times_s=times_s(finished.late_blows),
        stop_s=None if stop_s is None else round(stop_s - first_s, 6),
        doubtful=finished.doubtful,
        could_be=finished.could_be,
        drift=drift,
        trace=trace,
    )


def end_unrun_trial(ledger: Ledger, begun: Begun, refusal: str) -> None:
    void = coded("drive_refused", refusal=refusal)
    _write_end(ledger, begun.sample, begun.trial, ended_by="refused", void=void)


def end_interrupted_trial(ledger: Ledger) -> None:
    """A trial on record as running, when none is, was cut short."""
    if (sample := ledger.on_bench()) and sample.running:
        void = coded("interrupted")
        _write_end(ledger, sample.id, len(sample.trials), ended_by="interrupted", void=void)


def why_void(finished: Finished) -> Reason:
    low, high = RATE_BAND_PER_S
    if finished.fault:
        return coded("fault", fault=finished.fault.record())
    if finished.void:
        return coded("untrusted", fault=finished.void.record())
    if finished.ended_by == "count":
        return coded("not_closed", blows=len(finished.blows))
    if not finished.blows:
        return coded("no_blow")
    if outside := [rate for rate in finished.rates_per_s if not low <= round(rate, 9) <= high]:
        worst = max(outside, key=lambda rate: abs(rate - 2))
        return coded("rate", rate=round(worst, 6), low=low, high=high)
    return ""


def reject_trials_with_lost_cans(ledger: Ledger, sample_id: int) -> None:
    """A can belongs to its closure: no other soil can stand in for it. Only inside `editing`."""
    sample, now = ledger.load(sample_id), ledger.store.now()
    counting = counting_trials(sample)
    lost = [trial for trial in counting if can_is_lost(sample, trial, now)]
    # The two closures of a one-point test stand or fall together.
    for trial in counting if lost and sample.method == "one-point" else lost:
        reason = coded("can_lost" if trial in lost else "repeated")
        ledger.write(sample, Kind.TRIAL_REJECTED, {"trial": trial.number, "reason": reason})


def _write_end(ledger: Ledger, sample_id: int, trial: int, **known: object) -> None:
    unknown = {
        "drop_times_s": (),
        "late_times_s": (),
        "stop_s": None,
        "doubtful": False,
        "drift": "",
    }
    with ledger.editing(sample_id) as sample:
        ledger.write(sample, Kind.TRIAL_ENDED, {"trial": trial, **unknown, **known})
