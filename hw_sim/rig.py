"""The device itself: driver, heartbeat gate, motor, cam, cup and sensors, stepped through time."""

import heapq
import math
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import count
from random import Random

from hw_sim.cup import Cup
from hw_sim.harness import Harness
from hw_sim.motor import Coupling, Encoder, Motor
from hw_sim.spec import RigSpec

GATE_S = 0.100
RETRIGGER_S = 0.0095  # The gate ignores a beat that comes sooner after the last.
BLUR_S = 0.025  # Neither a meter nor an eye follows a level that swings quicker than this.
WORM_EFFICIENCY = 0.4
INDEX_FLAG_TURNS = 8 / 360
LONGEST_STEP_S = 0.002
KEPT_IMPACTS = 1000


class Rig:
    def __init__(self, spec: RigSpec, harness: Harness, seed: int, now_s: float) -> None:
        self.spec = spec
        self.harness = harness
        self.now_s = now_s
        self._draw = Random(f"physics {seed}")
        self.cam_turns = spec.parked_deg / 360
        self.motor = Motor(spec, self.cam_turns + spec.backlash_deg / 360)
        self.cup = Cup(spec, self.cam_turns, self._draw)
        self._encoder = Encoder(spec, self.motor.turns)
        self._coupling = Coupling(spec)
        self._slipped_turns = 0.0  # Of the motor against the cam, while they were uncoupled.
        self._tripped = False  # The current limit, until the next edge on EN.
        self.coupled = True
        self.hand_rev_s = 0.0  # A hand is turning the cam.
        self.frozen_en: float | None = None  # Software PWM has stopped at this level.
        self.supply = spec.supply
        self.drag = 0.0  # Extra load, as a share of stall torque.
        self.faults: set[str] = set()
        self.on_impact: Callable[[float], None] = lambda time_s: None

        # The truth, for tests and benchmarks to judge by.
        self.blows = 0
        self.impacts_s: deque[float] = deque(maxlen=KEPT_IMPACTS)
        self.step_hits = 0
        self.powered = False
        self.powered_until_s: float | None = None

        self._gate_until_s = -math.inf
        self._swung_s: dict[int | None, float] = {}  # By pin.
        self._timers: list[tuple[float, int, Callable[[], None]]] = []
        self._timer_order = count()
        harness.sense("contact", now_s, self.cup.sensed)
        harness.sense("index", now_s, self._flag_turns(self.cam_turns) % 1 < INDEX_FLAG_TURNS)
        harness.edges.clear()

    def write(self, pin: int, state: float | None) -> None:
        """The Pi sets an output, or with None lets go of it."""
        harness = self.harness
        beat = harness.driven("heartbeat")
        if state is None:
            harness.written.pop(pin, None)
        else:
            if harness.written.get(pin) == 1 - state:
                self._swung_s[pin] = self.now_s
            harness.written[pin] = state
        if (
            harness.driven("heartbeat") > beat
            and self.now_s >= self._gate_until_s - GATE_S + RETRIGGER_S
        ):
            self._gate_until_s = self.now_s + GATE_S

    @property
    def gate_open(self) -> bool:
        """PWM on the heartbeat's wire beats too."""
        beating = self.now_s < self._gate_until_s or 0 < self.harness.driven("heartbeat") < 1
        return (beating and "gate_dead" not in self.faults) or "gate_stuck" in self.faults

    def seen(self, output: str) -> float:
        """What a meter or an eye makes of an output at the far end of its wire, from 0 to 1."""
        if output == "heartbeat":
            return float(self.gate_open)
        swung_s = self._swung_s.get(self.harness.pins[output], -math.inf)
        return 0.5 if self.now_s - swung_s < BLUR_S else self.harness.driven(output)

    @property
    def supplied(self) -> bool:
        """The emergency stop cuts the driver's supply, unless that contact is bridged."""
        return "emergency_stop" not in self.faults or "power_contact" in self.faults

    def at(self, time_s: float, action: Callable[[], None]) -> None:
        heapq.heappush(self._timers, (time_s, next(self._timer_order), action))

    def advance(self, until_s: float) -> None:
        while self.now_s < until_s:
            while self._timers and self._timers[0][0] <= self.now_s:
                heapq.heappop(self._timers)[2]()
            end_s = min(until_s, self._timers[0][0]) if self._timers else until_s
            if self.now_s < self._gate_until_s:
                end_s = min(end_s, self._gate_until_s)
            voltage = self._voltage()
            steps = math.ceil((end_s - self.now_s) / LONGEST_STEP_S)
            if not (voltage or self.motor.speed_rev_s or self.cup.load_nm or self.hand_rev_s):
                steps = 1
            start_s = self.now_s
            for step in range(1, steps):
                self._step(start_s + (end_s - start_s) * step / steps, voltage)
            self._step(end_s, voltage)

    def _voltage(self) -> float | None:
        """What the driver puts across the motor; None when it is asleep or has no supply."""
        if not (self.gate_open and self.supplied):
            self.powered = False
            return None
        duty = self.harness.driven("motor_pwm")
        if self.frozen_en is not None and 0 < duty < 1:
            duty = self.frozen_en
        self._tripped &= duty == 1
        if "overspeed" in self.faults:
            duty = 1.0
        self.powered = duty > 0
        if self.powered and self.powered_until_s is None:
            for delay_s, supply in self.spec.supply_steps:
                self.at(self.now_s + delay_s, partial(setattr, self, "supply", supply))
        forward = (self.harness.driven("motor_direction") > 0.5) != (
            "motor_reversed" in self.faults
        )
        return self.supply * (duty if forward else -duty)

    def _step(self, to_s: float, voltage: float | None) -> None:
        from_s, before = self.now_s, self.cam_turns
        self.now_s = to_s
        if self.powered:
            self.powered_until_s = to_s
        self._turn_cam(to_s - from_s, voltage)
        if edges := self._encoder.edges(from_s, to_s, self.motor.turns):
            self.harness.pulses("encoder", self._spoiled(edges) if self.faults else edges)
        if self.cam_turns != before:
            self.cup.ride(from_s, to_s, before, self.cam_turns)
            self._sense_index(from_s, before)
        contact = self.cup.sensor_edges
        while contact and contact[0][0] <= to_s:
            time_s, sensed = contact.popleft()
            self.harness.sense("contact", time_s, sensed and "missed_contact" not in self.faults)
        if (impact_s := self.cup.landed(to_s)) is not None:
            self.blows += 1
            self.impacts_s.append(impact_s)
            self.on_impact(impact_s)

    def _turn_cam(self, seconds: float, voltage: float | None) -> None:
        motor, cup, spec = self.motor, self.cup, self.spec
        if "jam" in self.faults:
            motor.speed_rev_s = 0.0
            return
        before = motor.turns
        if self.hand_rev_s and self.coupled:
            motor.turns += self.hand_rev_s * seconds
        else:
            motor.advance(seconds, self._limited(voltage), self._load())
        if not self.coupled:
            self._slipped_turns += motor.turns - before - self.hand_rev_s * seconds
            if not self.hand_rev_s:
                return
        self._coupling.advance(seconds, cup.load_nm)
        shaft = motor.turns - self._slipped_turns - self._coupling.twist_turns
        # On the ramp, the cup's weight keeps the cam at the rear of the gears' play.
        rear = shaft - spec.backlash_deg / 360
        turns = rear if cup.load_nm > 1e-6 else min(shaft, max(rear, self.cam_turns))
        step = math.floor(self.cam_turns)
        if turns < step and cup.fitted:
            # Only a shaft that is driven back strikes it: a ringing coupling just leans on it.
            if motor.turns < before:
                self.step_hits += self.cam_turns > step
                motor.turns += max(0.0, step - shaft)
                motor.speed_rev_s = 0.0
            turns = step
        self.cam_turns = turns

    def _load(self) -> float:
        """As a share of stall torque."""
        speed_rev_s = self.motor.speed_rev_s
        load = self.cup.load_nm / self.spec.stall_torque_nm if self.coupled else 0.0
        if self.spec.worm:
            load = load / WORM_EFFICIENCY if speed_rev_s > 0 else 0.0
        return load + (math.copysign(self.drag, speed_rev_s) if speed_rev_s else 0.0)

    def _limited(self, voltage: float | None) -> float | None:
        """Over its current limit the driver brakes until the next edge on EN."""
        limit = self.spec.current_limit
        if not voltage or limit is None or "overspeed" in self.faults:
            return voltage
        way = math.copysign(1, voltage)
        most = limit + way * self.motor.speed_rev_s / self.spec.free_speed_rev_s
        self._tripped |= abs(voltage) > most and abs(voltage) == self.supply
        return 0.0 if self._tripped else way * min(abs(voltage), most)

    def _spoiled(self, edges: list[float]) -> list[float]:
        if "encoder_dead" in self.faults:
            return []
        if "lost_edges" in self.faults and self.now_s % 0.2 < 0.015:
            return []
        if "encoder_noisy" in self.faults:
            return sorted(edges + [at - 2e-5 for at in edges if self._draw.random() < 0.08])
        return edges

    def _flag_turns(self, cam_turns: float) -> float:
        return cam_turns - self.spec.index_deg / 360

    def _sense_index(self, from_s: float, before: float) -> None:
        was, now = self._flag_turns(before), self._flag_turns(self.cam_turns)
        for side, entering in ((0.0, now > was), (INDEX_FLAG_TURNS, now < was)):
            if math.floor(was - side) != math.floor(now - side):
                share = (math.floor(max(was, now) - side) + side - was) / (now - was)
                time_s = from_s + (self.now_s - from_s) * share
                time_s += self._draw.gauss(0, self.spec.sensor_noise_s)
                self.harness.sense("index", time_s, entering and "lost_index" not in self.faults)
