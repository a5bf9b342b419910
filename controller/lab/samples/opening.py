"""Putting a sample on the bench, and taking it off."""

from collections.abc import Mapping

from controller.errors import RefusedError
from controller.lab.journal.cans import hours_between
from controller.lab.journal.kinds import Kind
from controller.lab.journal.model import StoredSample
from controller.lab.journal.outcome import liquid_limit_is_done
from controller.lab.journal.progress import plastic_cans_wanted, trials_lacking_a_can
from controller.lab.journal.reasons import Reason, coded
from controller.lab.people import tester
from controller.lab.samples.changes import (
    Changes,
    read_reason,
    refuse_loose_ends,
    refuse_running,
)
from controller.lab.samples.trials import reject_trials_with_lost_cans
from controller.model.details import Value
from controller.model.fields import FIELDS
from phrases import say


class Opening(Changes):
    def open(self, given: Mapping[str, object] | None = None, *, owing: bool = True) -> int:
        """Put a new sample on the bench, and return its id. One that was there is set aside."""
        profile, fields = self.standards.new_sample(given or {})
        with self._store.transaction():
            fields |= self._tester(fields)
            current = self._ledger.on_bench()
            if current and current.version == current.opened_sequence and current.fields == fields:
                return current.id  # A double tap.
            self._make_room(owing)
            sample_id = self._store.catalogue.next_sample_id()
            data = {
                "fields": stated(fields),
                "profile": self._ledger.pin(profile),
                "day": self._ledger.today(),
            }
            self._store.append(Kind.OPENED, data, sample=sample_id)
            self._ledger.index(self._ledger.load(sample_id))
        return sample_id

    def resume(
        self, sample_id: int, by: str = "", reason: Reason = "", *, owing: bool = True
    ) -> None:
        """Put a stored sample on the bench. If it was signed, this opens a new revision."""
        with self._ledger.editing(sample_id) as sample:
            if sample.on_bench:
                return
            self._make_room(owing)
            if sample.waiting:
                known = self._timed_cure(sample) | self._tester(sample.fields)
                data = {"fields": known, "day": self._ledger.today()}
                self._ledger.write(sample, Kind.OPENED, data)
            else:
                self._change(sample, Kind.RESUMED, {}, by, reason, routine=True)

    def shelve(self, sample_id: int) -> None:
        """Take the sample off the bench. Its cans go into the oven."""
        with self._ledger.editing(sample_id) as sample:
            if sample.on_bench:
                refuse_loose_ends(sample)
                self._ledger.write(sample, Kind.SHELVED)

    def set_aside(self, sample_id: int, *, owing: bool = True) -> None:
        """What is left to do waits for it: resumed, it comes back at the same step.

        With `owing`, a plastic limit left undone stops the signing. Without, it is a warning.
        """
        with self._ledger.editing(sample_id) as sample:
            if not sample.on_bench:
                return
            refuse_running(sample)
            has_trials, has_threads = liquid_limit_is_done(sample), not plastic_cans_wanted(sample)
            if owing and has_trials and not has_threads:
                self._ledger.write(sample, Kind.PLASTIC_PLANNED, {"plan": "later"})
            # Only at the last step has the screen asked for the cans to go into the oven.
            loose_ends = sample.in_review or trials_lacking_a_can(sample)
            in_oven = has_trials and has_threads and not loose_ends
            self._ledger.write(sample, Kind.SHELVED, {"in_oven": in_oven})
            reject_trials_with_lost_cans(self._ledger, sample_id)

    def cancel(self, sample_id: int, reason: Reason, by: str = "") -> None:
        """It stays on the record, gives no result, and frees its cans. `resume` takes that back."""
        with self._ledger.editing(sample_id) as sample:
            if sample.cancelled:
                return
            if sample.signatures:
                message = say(
                    "{sample} has been signed, so it cannot be cancelled. Correct it instead.",
                    sample=sample.title,
                )
                raise RefusedError("signed", message)
            refuse_running(sample)
            routine = not any(can.dry for can in sample.cans)
            self._change(sample, Kind.CANCELLED, {}, by, read_reason(reason), routine=routine)
            if sample.on_bench:
                self._ledger.write(sample, Kind.SHELVED, {"in_oven": False})
            for can in sample.used_cans():
                if not can.dry:
                    data = {"can": can.number, "reason": coded("cancelled")}
                    self._ledger.write(sample, Kind.CAN_DISCARDED, data)
            reject_trials_with_lost_cans(self._ledger, sample_id)

    def fill_in_tester(self, sample_id: int) -> None:
        with self._ledger.editing(sample_id) as sample:
            if fields := self._tester(sample.fields):
                data = {"fields": fields, "profile": sample.profile_entry}
                self._change(sample, Kind.EDITED, data, "", "", routine=True)

    def _tester(self, fields: Mapping[str, Value]) -> dict[str, Value]:
        """Whoever is at the bench, if the sample names nobody."""
        name = "" if fields["tested_by"] else tester.at_bench(self._store)
        return {"tested_by": name} if name else {}

    def _make_room(self, owing: bool) -> None:
        if current := self._ledger.on_bench():
            self.set_aside(current.id, owing=owing)

    def _timed_cure(self, sample: StoredSample) -> dict[str, Value]:
        if sample.mixed_at is None:
            return {}
        # Rounded down, so that a short cure never reads as a full one.
        return {"cure_h": int(hours_between(sample.mixed_at, self._store.now()) * 10) / 10}


def stated(fields: Mapping[str, Value]) -> dict[str, Value]:
    return {name: value for name, value in fields.items() if value != FIELDS[name].blank}
