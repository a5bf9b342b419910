"""The rig, the bench and the operator together: all that a test or a person can do to them."""

from collections.abc import Mapping
from functools import partial
from random import Random
from typing import Any

from hw_sim.balance import SimulatedBalance
from hw_sim.bench import Bench
from hw_sim.cam import CAM_RISE_MM
from hw_sim.camera.stand import CameraStand
from hw_sim.cup import GAUGE_MM
from hw_sim.harness import OUTPUTS, REFERENCE_WIRING, SENSORS, Harness
from hw_sim.noise import Noise
from hw_sim.rig import Rig
from hw_sim.spec import RigSpec

FAULTS = (
    "jam",
    "overspeed",
    "encoder_dead",
    "encoder_noisy",
    "lost_index",
    "missed_contact",
    "extra_contact",
    "cup_missing",
    "motor_reversed",
    "lost_edges",
    "late_loop",
    "emergency_stop",
    "start_stuck",
    "soil_under_cup",
    "noisy_wire",
    "gate_dead",
    "gate_stuck",
    "power_contact",
)
HAND_REV_S = 0.5
# Within this of the gauge, the cam brushes the follower without visibly lifting the cup.
CLICK_MM = 0.15


class World(Bench, CameraStand):
    def __init__(
        self,
        spec: RigSpec | None = None,
        seed: int = 0,
        wiring: Mapping[str, tuple[int, bool]] = REFERENCE_WIRING,
        now_s: float = 0.0,
        balance: SimulatedBalance | None = None,
    ) -> None:
        super().__init__(seed, balance or SimulatedBalance(seed=seed))
        self.rig = Rig(spec or RigSpec(), Harness(wiring), seed, now_s)
        self.rig.on_impact = self._on_impact
        self.stall_s = 0.0  # How long the Pi is to hang, the next time it looks at the clock.
        self._hand = Random(f"operator {seed}")
        self._reaction_s: float | None = None
        self._slowest_s: float | None = None
        self._due: list[tuple[int, str, float]] = []
        self._soil_mm = self._wear_mm = 0.0
        self._noise = Noise(self.rig, seed)
        self._usual_noise()
        self._scheduler = Random(f"pauses {seed}")
        if self.rig.spec.pauses_per_s:
            self._plan_pause()

    def press(self, button: str, hold_s: float = 0.15, delay_s: float = 0.0) -> None:
        """Press `start` or `stop`. Its contacts bounce on the way down and on the way up."""
        if button not in ("start", "stop"):
            raise ValueError("The buttons are start and stop.")
        for after_s, down in ((delay_s, True), (delay_s + hold_s, False)):
            for bounce_s, pressed in ((0, down), (0.0007, not down), (0.002, down)):
                self.rig.at(
                    self.rig.now_s + after_s + bounce_s, partial(self._set, button, pressed)
                )

    def emergency_stop(self, engaged: bool = True) -> None:
        (self.rig.faults.add if engaged else self.rig.faults.discard)("emergency_stop")
        self._set("emergency_stop", engaged)

    def watch_groove(self, reaction_s: float | None = 0.25, slowest_s: float | None = None) -> None:
        """From now on the operator presses STOP about this long after the groove closes.

        With `slowest_s`, at any time between the two. With None, not at all.
        """
        self._reaction_s, self._slowest_s = reaction_s, slowest_s

    def fill_cup(self, soil_g: float = 50.0) -> None:
        """Spread a pat from the dish, and cut the groove."""
        if not 0 < soil_g <= 150:
            raise ValueError("The cup holds up to 150 g of soil.")
        self.spread_pat()
        self.rig.cup.soil_g = soil_g

    def empty_cup(self) -> None:
        self.pat = None
        self.rig.cup.soil_g = 0.0

    def lift_cup(self, lifted: bool = True) -> None:
        """Hold the cup up by hand, or let it down gently."""
        self.rig.cup.fitted = not lifted and "cup_missing" not in self.rig.faults
        self._handled()

    def turn_cam(self, turns: float) -> None:
        """Turn the cam forward by hand. It takes two seconds a turn."""
        if not 0 < turns <= 5:
            raise ValueError("Turn the cam forward, by up to 5 turns.")
        rig = self.rig
        rig.hand_rev_s = HAND_REV_S
        rig.at(rig.now_s + turns / HAND_REV_S, partial(setattr, rig, "hand_rev_s", 0.0))

    def couple_motor(self, coupled: bool = True) -> None:
        self.rig.coupled = coupled

    def soil_under_cup(self, mm: float = 0.3) -> None:
        self._soil_mm = mm
        self._handled()

    def wear_base(self, mm: float) -> None:
        """The cup lands this much lower than on a new base."""
        self._wear_mm = mm
        self._handled()

    def pulse(self, signal: str, width_s: float = 0.00002, delay_s: float = 0.0) -> None:
        """One pulse of noise on an input."""
        self.rig.at(self.rig.now_s + delay_s, partial(self._noise.pulse, signal, width_s))

    def add_noise(self, signal: str, per_s: float = 20, width_s: float = 0.00002) -> None:
        self._noise.add(signal, per_s, width_s)

    def pause(self, seconds: float, whole_process: bool = False) -> None:
        """The control loop stands still. If the whole process does, so does its software PWM."""
        rig = self.rig
        self.stall_s = seconds
        if whole_process:
            rig.frozen_en = float(self._scheduler.random() < rig.harness.driven("motor_pwm"))
            rig.at(rig.now_s + seconds, partial(setattr, rig, "frozen_en", None))

    def insert_gauge(self) -> None:
        self.rig.cup.on_gauge, self.rig.cup.gauge_passes = True, 0
        self._handled()

    def remove_gauge(self) -> None:
        self.rig.cup.on_gauge = False
        self._handled()

    def adjust_height(self, by_mm: float) -> None:
        cup = self.rig.cup
        cup.drop_height_mm = max(8.0, min(CAM_RISE_MM - 0.1, cup.drop_height_mm + by_mm))
        cup.gauge_passes = 0
        self._handled()

    def gauge_observation(self) -> str:
        """What a technician has heard and seen since the gauge went in or the height changed."""
        cup = self.rig.cup
        if not cup.on_gauge or not cup.gauge_passes:
            return "not_turned"
        if self.rig.spec.worn_pivot:
            return "rocks"
        above_mm = cup.drop_height_mm - cup.floor_mm - GAUGE_MM
        return "rises" if above_mm > CLICK_MM else "silent" if above_mm < -CLICK_MM else "click"

    def cut_wire(self, signal: str) -> None:
        self.rig.harness.rewire(self.rig.now_s, {signal: None})

    def mend_wire(self, signal: str) -> None:
        self.rig.harness.restore(self.rig.now_s, signal)

    def swap_wires(self, one: str, other: str) -> None:
        pins = self.rig.harness.pins
        self.rig.harness.rewire(self.rig.now_s, {one: pins.get(other), other: pins.get(one)})

    def inject(self, fault: str, after_blows: int = 0, delay_s: float = 0.0) -> None:
        """Break something: now, or `delay_s` after so many more blows."""
        if fault not in FAULTS:
            raise ValueError(f"No fault is called {fault}. Use: {', '.join(FAULTS)}.")
        if after_blows:
            self._due.append((self.rig.blows + after_blows, fault, delay_s))
        elif delay_s:
            self.rig.at(self.rig.now_s + delay_s, partial(self._break, fault))
        else:
            self._break(fault)

    def repair(self) -> None:
        """Undo every injected fault and wiring mistake, and release the emergency stop."""
        self._due.clear()
        self.rig.faults.clear()
        self.rig.harness.restore(self.rig.now_s)
        self.rig.cup.fitted = True
        self.soil_under_cup(0)
        self._usual_noise()
        self._set("contact", self.rig.cup.sensed)
        self._set("emergency_stop", False)
        self._set("start", False)

    def snapshot(self) -> dict[str, Any]:
        """The truth at this moment, as plain data."""
        rig, cup = self.rig, self.rig.cup
        return self.describe() | {
            "now_s": rig.now_s,
            "cam_turns": rig.cam_turns,
            "motor_turns": rig.motor.turns,
            "coupled": rig.coupled,
            "speed_rev_s": rig.motor.speed_rev_s,
            "powered": rig.powered,
            "powered_until_s": rig.powered_until_s,
            "blows": rig.blows,
            "step_hits": rig.step_hits,
            "cup_height_mm": cup.height_mm(rig.now_s),
            "cup_fitted": cup.fitted,
            "drop_height_mm": cup.drop_height_mm - cup.floor_mm,
            "gauge_in": cup.on_gauge,
            "gauge_observation": self.gauge_observation(),
            "faults": sorted(rig.faults),
            "seen": {output: rig.seen(output) for output in OUTPUTS},
            # The levels at the driver's terminals, from 0 to 1.
            "driver_vin": float(rig.supplied),
            "driver_en": rig.harness.driven("motor_pwm"),
            "driver_ph": rig.harness.driven("motor_direction"),
            "driver_nsleep": float(rig.gate_open),
            **{name: rig.harness.driven(name) > 0 for name in ("run_lamp", "fault_lamp", "buzzer")},
        }

    def impact_times_s(self) -> list[float]:
        return list(self.rig.impacts_s)

    def _set(self, signal: str, active: bool) -> None:
        stuck = signal == "start" and "start_stuck" in self.rig.faults
        self.rig.harness.sense(signal, self.rig.now_s, active or stuck)

    def _usual_noise(self) -> None:
        self._noise.clear()
        for signal in SENSORS[1:]:
            self.add_noise(signal, self.rig.spec.noise_per_s, self.rig.spec.noise_width_s)

    def _plan_pause(self) -> None:
        rig, draw = self.rig, self._scheduler

        def pause() -> None:
            self.pause(draw.uniform(0.25, 1) * rig.spec.pause_s, draw.random() < 0.5)
            self._plan_pause()

        rig.at(rig.now_s + 2 * rig.spec.pause_s + draw.expovariate(rig.spec.pauses_per_s), pause)

    def _handled(self) -> None:
        self.rig.cup.floor_mm = self._soil_mm - self._wear_mm
        self.rig.cup.handled(self.rig.now_s, self.rig.cam_turns)

    def _break(self, fault: str) -> None:
        rig = self.rig
        rig.faults.add(fault)
        match fault:
            case "emergency_stop":
                self._set("emergency_stop", True)
            case "start_stuck":
                self._set("start", True)
            case "missed_contact":
                self._set("contact", False)
            case "cup_missing":
                rig.cup.fitted = False
                self._handled()
            case "soil_under_cup":
                self.soil_under_cup(rig.spec.sensor_mm + 0.15)
            case "noisy_wire":
                self.add_noise("stop")
            case "late_loop":
                self._hang()
            case "extra_contact":
                self._glitch()

    def _hang(self) -> None:
        """An overloaded Pi hangs for 120 ms every second."""
        if "late_loop" in self.rig.faults:
            self.stall_s = 0.120
            self.rig.at(self.rig.now_s + 1, self._hang)

    def _glitch(self) -> None:
        """A loose wire closes the contact for 2 ms whenever the turning cam nears the top."""
        rig = self.rig
        if "extra_contact" not in rig.faults:
            return
        glitch = rig.motor.speed_rev_s > 1 and 0.8 < rig.cam_turns % 1 < 0.83
        if glitch:
            self._set("contact", True)
            rig.at(rig.now_s + 0.002, partial(self._set, "contact", False))
        rig.at(rig.now_s + 0.01, self._glitch)

    def _on_impact(self, time_s: float) -> None:
        for blows, fault, delay_s in self._due:
            if blows == self.rig.blows:
                self.rig.at(time_s + delay_s, partial(self._break, fault))
        if self.pat is None:
            return
        self.pat.blows += 1
        if self.pat.blows == self.pat.closes_at and self._reaction_s is not None:
            reaction_s = self._reaction_s * self._hand.triangular(0.7, 1.3)
            if self._slowest_s is not None:
                reaction_s = self._hand.uniform(self._reaction_s, self._slowest_s)
            self.press("stop", delay_s=time_s + reaction_s - self.rig.now_s)
