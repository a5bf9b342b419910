"""The drive: a step function from time, edges and commands to outputs and events."""

import collections
from collections.abc import Iterable
from dataclasses import dataclass, replace

from controller.drive import faults
from controller.drive.cam import Cam
from controller.drive.counter import Counter
from controller.drive.faults import Fault, FaultError
from controller.drive.job import Job
from controller.drive.messages import (
    Acknowledge,
    Beep,
    Command,
    DriveStatus,
    Event,
    Motion,
    Pressed,
    Probe,
    Retune,
    Run,
    Stop,
    TurnOnGauge,
)
from controller.drive.odometer import Odometer
from controller.drive.panel import Button, Buzzer, StartButton
from controller.drive.refusals import beyond, refused
from controller.drive.settings import DriveSettings
from controller.drive.settling import Settled, Settler
from firmware_bridge.signals import Levels, Outputs, Readings

TICK_S = 0.005
AT_REST_S = 0.100
# A cam that moves further than this by itself, or by hand, went in an unknown direction.
IDLE_DRIFT_TURNS = 0.01


@dataclass(frozen=True)
class Checkpoint:
    """All that decides what a drive at rest does next. A trace begins with one."""

    time_s: float
    settings: DriveSettings
    levels: Levels
    cam: Cam
    phase_turns: float | None = None
    drift_turns: float = 0.0
    fault: str | None = None
    forward: bool = True


class Drive:
    """The motor has power only within a job, and only a command starts one."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self.noise: collections.Counter[str] = collections.Counter()  # Pulses ignored, by wire.
        self._noise_before = self.noise.copy()
        self._buzzer = Buzzer()
        self._job: Job | None = None
        self.fault = faults.BY_CODE[checkpoint.fault] if checkpoint.fault else None
        self._status: tuple[object, ...] = ()
        self._count: tuple[int, float | None] = (0, None)
        self._events: list[Event] = []
        self._resume(checkpoint)

    @property
    def levels(self) -> Levels:
        return self._settler.levels

    def step(self, readings: Readings, commands: Iterable[Command]) -> tuple[Outputs, list[Event]]:
        self._events = []
        inputs = self._settler.update(readings)
        self.odometer.update(inputs.now_s, inputs.encoder_s)
        if self.odometer.crowded:
            self.noise["encoder"] += self.odometer.crowded
            self.odometer.crowded = 0
        self._read_panel(inputs)
        if readings.lost:
            self._counter.step = None
        for command in commands:
            self._obey(command, inputs)
        outputs = self._work(inputs)
        self._report(inputs.levels)
        return outputs, self._events

    def checkpoint(self, now_s: float) -> Checkpoint | None:
        """If nothing is going on, forget all but a checkpoint: a replay from it is then exact."""
        busy = self._job or self._start.held or self._stop.held or not self._at_rest(now_s)
        if busy or not (self._buzzer.finished and self._settler.settled):
            return None
        checkpoint = Checkpoint(
            now_s,
            self._settings,
            self.levels,
            self.cam,
            self._counter.phase_turns,
            self.odometer.turns - self._rested_at,
            self.fault.code if self.fault else None,
            self._forward,
        )
        self._resume(checkpoint)
        return checkpoint

    def _resume(self, checkpoint: Checkpoint) -> None:
        self.cam, self._forward = checkpoint.cam, checkpoint.forward
        self._settler = Settler(checkpoint.levels, self.noise)
        self._start = StartButton(checkpoint.time_s, checkpoint.levels.start)
        self._stop = Button("stop", checkpoint.time_s, checkpoint.levels.stop)
        self._tune(checkpoint.settings, checkpoint.phase_turns)
        self._rested_at = -checkpoint.drift_turns

    def _tune(self, settings: DriveSettings, phase_turns: float | None = None) -> None:
        self._settings = settings
        self.odometer = Odometer(settings.edges_per_turn)
        step = None if phase_turns is None else -phase_turns
        self._counter = Counter(self.odometer, self.cam, step, self.noise)
        self._rested_at = 0.0

    def _at_rest(self, now_s: float) -> bool:
        return now_s - self.odometer.last_brisk_s > AT_REST_S

    def _read_panel(self, inputs: Settled) -> None:
        now_s, levels, edges, job = inputs.now_s, inputs.levels, inputs.edges, self._job
        start = self._start.update(now_s, levels.start, edges)
        stop = self._stop.update(now_s, levels.stop, edges)
        if job and job.tests_panel:
            return
        if start:
            self._events.append(Pressed("start", self._start.pressed_s))
        if stop:
            self._events.append(Pressed("stop", self._stop.pressed_s))
        if job and stop:
            job.stop(self._stop.pressed_s)
        elif job:
            job.judge_stop(self._stop)
        tripped = edges and any(edge.signal == "emergency_stop" and edge.active for edge in edges)
        if levels.emergency_stop or tripped:
            self._latch(faults.EMERGENCY_STOP, now_s)
        elif self._start.stuck:
            self._latch(faults.START_STUCK, now_s)

    def _obey(self, command: Command, inputs: Settled) -> None:
        code = None
        match command:
            case Stop():
                if self._job:
                    self._job.stop(inputs.now_s)
            case Beep(tone):
                self._buzzer.play(tone, inputs.now_s)
            case Acknowledge():
                code = self._acknowledge(inputs.levels)
            case _ if self._job:
                code = "busy"
            case Retune(settings):
                self._tune(settings)
            case _:
                code = beyond(command, self._settings) or self._begin(command, inputs)
        if code:
            latched = self.fault if code == "fault_latched" else None
            self._events.append(refused(command, code, latched))

    def _acknowledge(self, levels: Levels) -> str | None:
        if levels.emergency_stop:
            return faults.EMERGENCY_STOP.code
        if self._start.stuck:
            return faults.START_STUCK.code
        self.fault = None
        return None

    def _begin(self, motion: Motion, inputs: Settled) -> str | None:
        if not isinstance(motion, Probe) or motion.duty:
            if code := self._hindrance(inputs.now_s):
                return code
            self.cam = replace(self.cam, lowered=False)
        if self._counter.step is None:
            if isinstance(motion, TurnOnGauge):
                return "cam_moved"
            if isinstance(motion, Run) and motion.loaded and not inputs.levels.contact:
                return "cam_unknown"
        self._noise_before = self.noise.copy()
        self._job = Job(motion, self._settings, self.odometer, self._counter, inputs)
        return None

    def _hindrance(self, now_s: float) -> str | None:
        if self.fault:
            return "fault_latched"
        if self._stop.held:
            return "stop_held"
        return None if self._at_rest(now_s) else "cam_moving"

    def _work(self, inputs: Settled) -> Outputs:
        if not self._job or self._job.tests_panel:
            self._watch_cam(inputs.levels)
        if job := self._job:
            try:
                outputs = job.step(inputs, self._events)
            except FaultError as error:
                self._latch(error.fault, inputs.now_s)
            else:
                self._count = job.count or self._count
                if outputs:
                    self._forward = outputs.forward
                    buzzer = self._buzzer.sounding(inputs.now_s)
                    return outputs._replace(buzzer=True) if buzzer else outputs
                self._finish(job, None)
        buzzer = self._buzzer.sounding(inputs.now_s)
        return Outputs(forward=self._forward, fault_lamp=self.fault is not None, buzzer=buzzer)

    def _watch_cam(self, levels: Levels) -> None:
        moved = abs(self.odometer.turns - self._rested_at) > IDLE_DRIFT_TURNS
        if moved:
            self._counter.step, self._rested_at = None, self.odometer.turns
        self._counter.check_place(levels.contact)
        lowered = levels.contact or (self.cam.lowered and not moved)
        if lowered != self.cam.lowered:
            self.cam = replace(self.cam, lowered=lowered)

    def _latch(self, fault: Fault, now_s: float) -> None:
        if self.fault is None:
            self.fault = fault
            self._events.append(fault)
            self._buzzer.play("fault", now_s)
            if fault not in faults.FROM_THE_PANEL:  # Those say nothing against the encoder.
                self._counter.step = None
        if self._job:
            self._finish(self._job, self.fault)

    def _finish(self, job: Job, fault: Fault | None) -> None:
        self._job = None
        self._rested_at = self.odometer.turns
        self.cam = replace(self._counter.cam, lowered=self.cam.lowered or self.levels.contact)
        self._events.append(job.finish(fault, self.noise - self._noise_before))

    def _report(self, levels: Levels) -> None:
        idle = self._job is None
        status = (
            self._job.activity if self._job else "idle",
            *self._count,
            # While the cam turns, the contact changes far faster than anybody could care to know.
            idle and levels.contact,
            levels.emergency_stop,
            self.fault,
            idle and self._counter.step is None and not self.cam.lowered,
        )
        if status != self._status:
            self._status = status
            self._events.insert(0, DriveStatus(*status))
