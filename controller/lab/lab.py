"""The whole workflow behind one object, for the panel, the screen and the command line alike.

It has no threads and never waits. Feed it the drive's events and the balance's readings; whoever
calls it from several threads holds a lock.
"""

from dataclasses import dataclass, field
from functools import partial

from calibration.settings import CalibrationSettings
from controller.drive import refusals
from controller.drive.faults import FROM_THE_PANEL, Fault
from controller.drive.link import DriveLink
from controller.drive.messages import (
    Acknowledge,
    DriveStatus,
    Event,
    Finished,
    Pressed,
    Refused,
)
from controller.drive.regulator import RATE_BAND_PER_S
from controller.errors import RefusedError
from controller.lab import typed
from controller.lab.device import status as device
from controller.lab.device.calibration import Calibration
from controller.lab.device.commissioning import progress
from controller.lab.device.gate import Gate, Notice
from controller.lab.device.instruments import Instruments
from controller.lab.journal.backlog import Backlog
from controller.lab.journal.ledger import Ledger
from controller.lab.messages import Messages
from controller.lab.people import tester
from controller.lab.pictures.photo_finish import Camera, PhotoFinish
from controller.lab.quality.references import References
from controller.lab.samples import trials
from controller.lab.samples.actions import Samples
from controller.lab.samples.labels import sample_in_code, waiting_sample_marked
from controller.lab.samples.runs import Runs
from controller.lab.samples.standards import Standards
from controller.lab.screen.advice import has_work_left, looks_finished, why_no_trial
from controller.lab.screen.reminders import twin_reminder, wet_reminders
from controller.lab.screen.status import status_of
from controller.lab.screen.steps import Situation, next_step
from controller.lab.screen.views import BenchView, Status
from controller.lab.screen.weighing_view import weighing_view
from controller.lab.settings import LabSettings
from controller.lab.weighing.cans import Cans
from controller.lab.weighing.masses import Weighing
from controller.lab.weighing.requests import Purpose
from controller.model.record import Identity
from controller.records.errors import StoreError
from controller.records.store import Store
from firmware_bridge.balance import Live
from phrases import say

_NO_MOTION = ("fault", "emergency_stop", "calibrating")


@dataclass(frozen=True)
class Setup:
    """What the config file says."""

    standards: Standards
    settings: LabSettings
    calibration: CalibrationSettings
    max_blows: int
    warnings: tuple[Notice, ...] = ()  # What is amiss with the config file.
    identity: Identity = field(default_factory=Identity)  # Each signature keeps it.


class Lab:
    """A refused action raises RefusedError, or StoreError if the disk is the cause."""

    def __init__(
        self,
        store: Store,
        drive: DriveLink,
        setup: Setup,
        instruments: Instruments | None = None,
        camera: Camera | None = None,
    ) -> None:
        self.store = store
        self._setup = setup
        self._drive = drive
        self.ledger = Ledger(store)
        self._messages = Messages(drive)
        self.gate = Gate(store, setup.calibration)
        self.calibration = Calibration(
            drive, store, self.gate, setup.standards.default, instruments or Instruments()
        )
        self.pictures = PhotoFinish(self.ledger, camera)
        self.calibration.camera = self.pictures.viewfinder
        self.samples = Samples(self.ledger, setup.standards, setup.identity)
        self.references = References(self.ledger)
        self.cans = Cans(self.ledger, setup.settings)
        self.weighing = Weighing(self.ledger, self.cans, self._messages, self.samples.accept_trial)
        self._backlog = Backlog()
        self.runs = Runs(self.ledger, drive, self.gate, self._messages, self._backlog)
        self._acknowledging: str | None = None  # By whom, while the drive has yet to answer.
        self._second = 0
        self._reminded: tuple[Notice, ...] = ()
        self._events = 0
        self._backlog.write(partial(trials.end_interrupted_trial, self.ledger))

    @property
    def setup(self) -> Setup:
        return self._setup

    @setup.setter
    def setup(self, setup: Setup) -> None:
        """It takes effect at once. Samples keep the rules that they were opened under."""
        self._setup = setup
        self._events += 1
        self.gate.settings = setup.calibration
        self.calibration.profile = setup.standards.default
        self.samples.standards, self.samples.identity = setup.standards, setup.identity
        self.cans.settings = setup.settings

    def start(self) -> None:
        """START, from the screen. A refusal is also sounded and shown."""
        try:
            self._start()
        except RefusedError as error:
            self._messages.refuse(error)
            raise

    def find_cam(self) -> None:
        """Once the operator has emptied the cup. With the cam's place known, nothing moves."""
        self.runs.refuse_unless_at_rest()
        if blocker := next((b for b in self.status().blockers if b.code in _NO_MOTION), None):
            raise RefusedError(blocker.code, blocker.message)
        if self._drive.status.must_find_cam:
            self.runs.find_cam()

    def acknowledge(self, by: str = "") -> None:
        """Clear the latched fault. If its cause remains the drive refuses, and the view says so."""
        name = typed.person(by, required=False)
        self._messages.clear()
        if self._drive.status.fault:
            self._acknowledging = name
            self._drive.send(Acknowledge())
        else:
            self._backlog.write(partial(device.log_acknowledgement, self.store, name))

    def begin_routine(self, routine: str, by: str) -> None:
        if self.runs.trial:
            raise RefusedError("running", say("A trial is running. Press STOP first."))
        if self.runs.finding_cam:
            self.runs.refuse_unless_at_rest()
        self.calibration.begin(routine, by)
        self._messages.clear()

    def scan(self, text: str, purpose: Purpose | None = None) -> int | None:
        """What the scanner read: a badge, a sample's or can's label, or a keyboard balance's mass.

        Returns the sample, if it was one. It is then on the bench, unless its test is over.
        """
        if name := tester.take_badge(self.store, text):
            self._messages.show("accepted", "badge", say("{name} is at the bench.", name=name))
            return None
        sample_id = sample_in_code(text)
        if sample_id is None and not purpose and not self.ledger.on_bench():
            sample_id = waiting_sample_marked(self.ledger, text)
        if sample_id is None:
            self.weighing.choose(text, purpose)
        elif has_work_left(self.ledger.load(sample_id)):
            self.samples.resume(sample_id)
        return sample_id

    def handle(self, event: Event) -> None:
        """Take one event from the drive. Trouble with the disk shows in the view, not here."""
        self._events += 1
        calibrating = self.calibration.active
        if isinstance(event, Fault | Finished):
            self._backlog.write(partial(device.log_event, self.store, event))
        try:
            self.calibration.handle(event)
            if isinstance(event, Pressed) and event.button == "start" and not calibrating:
                self._start_from_panel()
        except RefusedError as error:
            self._messages.refuse(error)
        self.pictures.handle(event, self.runs.trial)
        self.runs.handle(event)
        self._follow_acknowledgement(event)

    def observe(self, live: Live) -> None:
        """Take the balance's present state, many times a second. It is also the lab's tick."""
        try:
            self.pictures.poll()
            if self.calibration.active:  # What is on the pan is the technician's.
                self.weighing.capture.observe(live)
                self.weighing.capture.spend()
            else:
                self.weighing.observe(live)
            if (second := int(self.store.now().timestamp())) != self._second:
                self._second = second
                self._tick()
        except StoreError as error:
            self._backlog.error = error

    def status(self) -> Status:
        live = [Notice(error.code, str(error)) for error in (self._backlog.error,) if error]
        if fault := self._drive.status.fault:
            live.append(device.fault_notice(fault))
        if self._drive.status.emergency_stop:
            live.append(Notice("emergency_stop", say("The emergency stop is engaged. Release it.")))
        if self.calibration.active:
            message = say("A calibration is under way. Finish or cancel it.")
            live.append(Notice("calibrating", message))
        setup, sample = self.setup, self.ledger.on_bench()
        default, warnings = setup.standards.default, (*setup.warnings, *self.pictures.warnings())
        return status_of(self.store, self.gate, setup.settings, sample, default, live, warnings)

    @property
    def version(self) -> object:
        """Cheap to read. Compare it with its last value: while it is equal, so is the view."""
        shown = self._messages.changes, self.calibration.view, self.weighing.capture.occupied
        return self.store.change_mark(), self._events, self._second, shown

    def view(self) -> BenchView:
        status, sample, drive = self.status(), self.ledger.on_bench(), self._drive.status
        request, cans = self.weighing.request, self.store.catalogue.cans()
        weighing = weighing_view(self.ledger, request, self.weighing.capture) if request else None
        in_oven = sum(row.held and row.sample != (sample and sample.id) for row in cans)
        running, fault = self.runs.trial is not None, self._fault()
        turning = running and self.runs.turning
        situation = Situation(
            status=status,
            profile=sample.profile if sample else self.setup.standards.default,
            sample=sample,
            weighing=weighing,
            trial_activity=drive.activity if running else None,
            must_find_cam=drive.must_find_cam,
            finding_cam=self.runs.finding_cam,
            fault=fault,
            miswiring_likely=fault in FROM_THE_PANEL and progress(self.store).due,
            calibrating=self.calibration.active,
            cans_in_oven=in_oven,
        )
        latest = sample.trials[-1].blows if sample and sample.trials else None
        return BenchView(
            version=self.store.last_sequence(),
            status=status,
            step=next_step(situation),
            running=running,
            blows=drive.blows if turning else latest,
            rate_per_s=drive.rate_per_s if turning else None,
            rate_band_per_s=RATE_BAND_PER_S,
            sample=self.samples.view(sample.id) if sample else None,
            weighing=weighing,
            reminders=wet_reminders(self.ledger, self.setup.settings) + twin_reminder(sample),
            message=self._messages.latest,
            free_cans=tuple(row.name for row in cans if not row.held),
            cans_in_oven=in_oven,
        )

    def _start_from_panel(self) -> None:
        """Eyes are on the cup, so nobody would notice a new soil joining the last one's trials."""
        if (sample := self.ledger.on_bench()) and not self.runs.busy and looks_finished(sample):
            message = say(
                "{sample} has all its trials. Close it, or choose another trial on the screen.",
                sample=sample.title,
            )
            raise RefusedError("no_trial_needed", message)
        self._start()

    def _start(self) -> None:
        self.runs.refuse_unless_at_rest()
        self._backlog.flush()
        if self._backlog.error:
            raise self._backlog.error
        with self.store.transaction():
            if blockers := self.status().blockers:
                raise RefusedError(blockers[0].code, blockers[0].message)
            if self._drive.status.must_find_cam:
                raise RefusedError("cam_unknown", refusals.words("cam_unknown"))
            trials.end_interrupted_trial(self.ledger)
            sample = self.ledger.on_bench() or self.ledger.load(self.samples.open())
            if trial := sample.in_review:
                self.samples.accept_trial(sample.id, trial.number, seen=False)
            if why := why_no_trial(self.ledger.load(sample.id)):
                raise RefusedError("no_trial_needed", why)
            check = self.gate.verdict(sample.profile, sample.id).check
            if check is None:
                raise RefusedError("height_check_expired", say("The height check has just lapsed."))
            self.samples.fill_in_tester(sample.id)
            begun = trials.begin_trial(self.ledger, sample.id, check)
        self.runs.run(begun, self.setup.max_blows)

    def _follow_acknowledgement(self, event: Event) -> None:
        if (by := self._acknowledging) is None:
            return
        if isinstance(event, Refused) and isinstance(event.command, Acknowledge):
            self._acknowledging = None
            self._messages.show("refused", "fault", event.reason)
        elif isinstance(event, DriveStatus) and event.fault is None:
            self._acknowledging = None
            self._backlog.write(partial(device.log_acknowledgement, self.store, by))

    def _fault(self) -> Fault | None:
        return device.latched_fault(self.store) or self._drive.status.fault

    def _tick(self) -> None:
        self._backlog.flush()
        if not self.runs.trial and not self._backlog.error:  # A restored backup may hold one.
            trials.end_interrupted_trial(self.ledger)
        due = wet_reminders(self.ledger, self.setup.settings)
        if len(due) > len(self._reminded):
            self._messages.show("attention", due[-1].code, due[-1].message)
        self._reminded = due
