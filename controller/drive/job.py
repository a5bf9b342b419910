"""One commanded motion under supervision, from its first tick to its report."""

import collections

from controller.drive import faults
from controller.drive.counter import Counter
from controller.drive.faults import Fault, FaultError
from controller.drive.messages import Activity, Blow, Event, Finished, Motion, Probe, Run, Trace
from controller.drive.motions import Mover
from controller.drive.odometer import Odometer
from controller.drive.panel import Button
from controller.drive.settings import DriveSettings
from controller.drive.settling import Settled
from controller.drive.supervisor import Supervisor
from firmware_bridge.signals import MOST_DUTY_PERCENT, Levels, Outputs


class Job:
    def __init__(
        self,
        motion: Motion,
        settings: DriveSettings,
        odometer: Odometer,
        counter: Counter,
        inputs: Settled,
    ) -> None:
        self._motion = motion
        self._settings = settings
        self._odometer = odometer
        self._counter = counter
        self._began_s = inputs.now_s
        self._active_at_start = {"encoder": False, **inputs.levels._asdict()}
        self._began_at = odometer.turns
        self._supervisor = Supervisor(odometer, inputs.now_s)
        self._mover = Mover(settings, odometer, counter, inputs.now_s, inputs.levels.contact)
        self._demands = self._mover.demands(motion)
        self._stop_s: float | None = None
        self._void: Fault | None = None
        self._forward = True
        self._traced: dict[str, list[tuple[float, bool]]] = {
            signal: [] for signal in ("encoder", *Levels._fields)
        }
        counter.blows = []
        # The cam stays still while the buttons are under test, so they mean nothing then.
        self.tests_panel = isinstance(motion, Probe) and motion.duty == 0
        self.count: tuple[int, float | None] | None = (0, None) if isinstance(motion, Run) else None

    @property
    def activity(self) -> Activity:
        return self._mover.activity

    def stop(self, pressed_s: float) -> None:
        self._mover.stopped = True
        if self._stop_s is not None:
            self._stop_s = min(self._stop_s, pressed_s)
        elif self.activity not in ("stopping", "parking"):
            self._stop_s = pressed_s

    def judge_stop(self, button: Button) -> None:
        """The motor brakes at once. Whether a finger asked it to is known only afterwards."""
        if button.pressed_s == self._stop_s and button.too_brief:
            self._void = faults.SHORT_STOP

    def step(self, inputs: Settled, events: list[Event]) -> Outputs | None:
        """The outputs for this tick, or None when the motion is over. Raises FaultError."""
        mover, motion = self._mover, self._motion
        mover.now_s, mover.cup_on_base = inputs.now_s, inputs.levels.contact
        if isinstance(motion, Probe):
            self._trace(inputs)
        try:
            self._supervisor.check(inputs)
            self._counter.update(inputs)
            demand = next(self._demands, None)
        except FaultError as error:
            fault = self._counter.first_cause(error.fault)
            raise FaultError(self._supervisor.first_cause(fault)) from None
        finally:
            self._announce(events)
        if demand is None:
            return None
        self._supervisor.expect(demand)
        if demand.speed_rev_s != 0:
            self._forward = demand.forward
        percent = min(MOST_DUTY_PERCENT, round(100 * demand.duty))
        if isinstance(motion, Probe):
            signals = (motion.heartbeat, motion.run_lamp, motion.fault_lamp, motion.buzzer)
            return Outputs(percent, True, *signals)
        return Outputs(percent, self._forward, heartbeat=True, run_lamp=True)

    def finish(self, fault: Fault | None, noise: collections.Counter[str]) -> Finished:
        self._counter.forward = False
        self._odometer.may_roll_back = False
        blows, counted = self._counter.blows, self._mover.counted
        in_time, trace = tuple(filter(self._in_time, blows)), None
        if isinstance(self._motion, Probe):
            edges = {signal: tuple(edges) for signal, edges in self._traced.items()}
            trace = Trace(self._began_s, self._active_at_start, edges)
        return Finished(
            self._motion,
            ended_by="fault" if fault and not counted else self._mover.ending,
            blows=in_time,
            late_blows=tuple(blow for blow in blows if not self._in_time(blow)),
            stop_time_s=self._stop_s,
            fault=None if counted else fault,
            trace=trace,
            parking_fault=fault if counted else None,
            void=self._void or (self._supervisor.spoiling_pause(in_time) if self.count else None),
            noise=dict(noise),
            turns=self._odometer.turns - self._began_at,
            phase_turns=self._counter.phase_turns,
            slowest_reaction_s=self._settings.slowest_reaction_s,
        )

    def _in_time(self, blow: Blow) -> bool:
        return self._stop_s is None or blow.time_s <= self._stop_s

    def _announce(self, events: list[Event]) -> None:
        blows = self._counter.blows
        while self.count and (at := self.count[0]) < len(blows) and self._in_time(blows[at]):
            self.count = (at + 1, 1 / (blows[at].time_s - blows[at - 1].time_s) if at else None)
            events.append(blows[at])

    def _trace(self, inputs: Settled) -> None:
        self._traced["encoder"] += [(time_s, True) for time_s in inputs.encoder_s]
        for signal, time_s, active in inputs.edges:
            if time_s <= self._began_s:  # It had yet to settle.
                self._active_at_start[signal] = active
            else:
                self._traced[signal].append((time_s, active))
