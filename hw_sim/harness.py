"""The wires between the Pi's pins and the rig's parts. Any of them can be cut or swapped."""

from collections.abc import Mapping

# Signal: (BCM pin, level when active).
REFERENCE_WIRING = {
    "motor_pwm": (12, True),
    "motor_direction": (16, True),
    "heartbeat": (26, True),
    "run_lamp": (20, True),
    "fault_lamp": (21, True),
    "buzzer": (22, True),
    "encoder": (23, True),
    "index": (25, False),
    "contact": (17, False),
    "start": (5, False),
    "stop": (6, False),
    "emergency_stop": (27, True),
}
SENSORS = ("encoder", "index", "contact", "start", "stop", "emergency_stop")
OUTPUTS = tuple(signal for signal in REFERENCE_WIRING if signal not in SENSORS)

Edge = tuple[float, int, bool]  # Time, pin, new level.


class Harness:
    def __init__(self, wiring: Mapping[str, tuple[int, bool]]) -> None:
        self._wiring = wiring
        self.pins: dict[str, int | None] = {signal: pin for signal, (pin, _) in wiring.items()}
        self.written: dict[int, float] = {}  # What the Pi drives: a level, or a duty.
        self.levels: dict[int, bool] = {}  # What the sensors drive.
        self.edges: list[Edge] = []
        self._active = dict.fromkeys(SENSORS, False)
        self._disturbed: set[str] = set()
        self.rewire(0.0, {})
        self.edges.clear()

    def driven(self, signal: str) -> float:
        """How active an output is at the part's end. A loose wire is pulled inactive."""
        pin = self.pins[signal]
        if pin is None or pin not in self.written:
            return 0.0
        return self.written[pin] if self._wiring[signal][1] else 1 - self.written[pin]

    def level(self, pin: int) -> bool:
        return self.levels.get(pin, True)  # An open input is pulled up.

    def low_pins(self) -> list[int]:
        return [pin for pin, level in self.levels.items() if not level]

    def sense(self, signal: str, time_s: float, active: bool) -> None:
        self._active[signal] = active
        pin = self.pins[signal]
        level = (active == self._wiring[signal][1]) != (signal in self._disturbed)
        if pin is not None and level != self.level(pin):
            self.levels[pin] = level
            self.edges.append((time_s, pin, level))

    def disturb(self, signal: str, time_s: float, disturbed: bool) -> None:
        """While it is disturbed, a wire shows the opposite of its sensor."""
        (self._disturbed.add if disturbed else self._disturbed.discard)(signal)
        self.sense(signal, time_s, self._active[signal])

    def pulses(self, signal: str, times_s: list[float]) -> None:
        """The encoder's leading edges. Its trailing ones matter only to a pin wired by mistake."""
        pin, level = self.pins[signal], self._wiring[signal][1]
        if pin == self._wiring[signal][0]:
            self.edges += [(time_s, pin, level) for time_s in times_s]
            return
        for time_s in times_s:
            self.sense(signal, time_s, True)
            self.sense(signal, time_s, False)

    def rewire(self, now_s: float, changes: Mapping[str, int | None]) -> None:
        if unknown := set(changes) - set(self.pins):
            raise ValueError(f"No wire is called {unknown.pop()}. Use: {', '.join(self.pins)}.")
        self.pins.update(changes)
        before = self.levels
        self.levels = {
            pin: self._active[signal] == self._wiring[signal][1]
            for signal in SENSORS
            if (pin := self.pins[signal]) is not None
        }
        for pin in before.keys() | self.levels.keys():
            if self.level(pin) != before.get(pin, True):
                self.edges.append((now_s, pin, self.level(pin)))

    def restore(self, now_s: float, *signals: str) -> None:
        """Put these wires back, or all of them."""
        pins = {signal: pin for signal, (pin, _) in self._wiring.items()}
        self.rewire(now_s, {signal: pins.get(signal) for signal in signals} or pins)
