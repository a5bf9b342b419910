"""What can be wrong with the wires, and how to read the sensors' traces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from calibration.routine import Moved, Trace
from phrases import listed, say, sentences

SENSORS = ("encoder", "index", "contact")
PANEL = ("start", "stop", "emergency_stop")
# An encoder gives at least 100 edges a turn; a cup or an index flag, with all its chatter, fewer.
ENCODER_EDGES = 100
FEW_EDGES = 10
# The cup is off the base for more than half of each turn.
MOST_CONTACT_SHARE = 0.6
# Of a turn: an index flag passes in less than the first, and most cups rest for over the second.
FLAG_SHARE, REST_SHARE = 0.05, 0.1

Problem = Literal[
    "disconnected",
    "swapped",
    "inverted",
    "stuck",
    "no_power",
    "reversed",
    "gate_stuck",
    "cam_still",
]
GATE_STUCK = say(
    "The heartbeat gate does not close: the motor has power with no heartbeat. "
    "Check the gate's resistor and capacitor, and that nothing else holds nSLEEP high."
)


@dataclass(frozen=True)
class WireFault:
    problem: Problem
    signals: tuple[str, ...] = ()  # As in the `gpio.pins` section of the config file.

    def message(self, pins: Mapping[str, int]) -> str:
        wires = listed(f"{signal} (GPIO {pins[signal]})" for signal in self.signals)
        gate = say("If the wire is sound, the heartbeat gate is dead. Check its supply and chip.")
        return {
            "disconnected": sentences(
                say(
                    "{wires} is disconnected, or on another pin. Check its wire from end to end.",
                    wires=wires,
                ),
                gate if "heartbeat" in self.signals else "",
            ),
            "swapped": say("{wires} are swapped. Exchange their wires.", wires=wires),
            "inverted": say(
                "{wires} works the wrong way round. Change its active_high under gpio.pins.",
                wires=wires,
            ),
            "stuck": say(
                "{wires} is always active. Check its wire for a short, and that the part is free.",
                wires=wires,
            ),
            "no_power": say(
                "The driver has its signals, but the motor stood still. Check its supply and "
                "leads, and the emergency stop's power contact."
            ),
            "gate_stuck": GATE_STUCK,
            "cam_still": say(
                "{wires} stayed silent. Check that the motor is coupled, "
                "and that the sensors have their supply.",
                wires=wires,
            ),
            "reversed": say("The motor runs backwards. Exchange its two leads."),
        }[self.problem]


Found = dict[str, WireFault | None]  # By what was tested. None: it is sound.


def swapped(one: str, other: str) -> WireFault:
    return WireFault("swapped", tuple(sorted((one, other))))


def simplest(faults: Sequence[WireFault]) -> list[WireFault]:
    """A swap explains whatever else was seen of its two wires."""
    crossed = {signal for fault in faults if fault.problem == "swapped" for signal in fault.signals}
    return [
        fault
        for fault in dict.fromkeys(faults)
        if fault.problem == "swapped" or crossed.isdisjoint(fault.signals)
    ]


def explain(faults: Sequence[WireFault], pins: Mapping[str, int]) -> list[str]:
    """An input and an output on each other's pins both look disconnected, and nothing more."""
    lines = [fault.message(pins) for fault in faults]
    silent = [fault.signals[0] for fault in faults if fault.problem == "disconnected"]
    for one, other in combinations(silent, 2):
        if len(silent) == 2 and (one in SENSORS + PANEL) != (other in SENSORS + PANEL):
            lines.append(
                say("Most likely {one} and {other} are on each other's pins.", one=one, other=other)
            )
    return lines


def encoder_fault(moved: Moved) -> WireFault | None:
    """From a run of the uncoupled motor, when no other input has a reason to change.

    On another input, the encoder's pulses are so short that the drive counts them as noise.
    """
    edges = moved.trace.edges if moved.trace else {}
    if len(edges.get("encoder", ())) > FEW_EDGES:
        return None
    pulses = {signal: len(edges[signal]) + moved.noise.get(signal, 0) for signal in edges}
    busiest = max(pulses, key=lambda signal: pulses[signal], default="")
    if pulses.get(busiest, 0) > 2 * FEW_EDGES:
        return swapped("encoder", busiest)
    return WireFault("disconnected", ("encoder",))


def sensor_faults(trace: Trace, seconds: float) -> list[WireFault]:
    """From a turn or more of the cam. Each sensor is known by its own pattern."""
    edges = {signal: len(trace.edges[signal]) for signal in SENSORS}
    faults = [WireFault("disconnected", (signal,)) for signal in SENSORS if not edges[signal]]
    if not edges["index"] and not edges["contact"]:
        return [WireFault("cam_still", ("index", "contact"))]
    index, contact = (_active_share(trace, signal, seconds) for signal in ("index", "contact"))
    # The cup rests for longer than the flag takes to pass. On a long ramp only its rebounds tell.
    rebounds = edges["index"] > edges["contact"] and index > contact
    if edges["contact"] and (rebounds or (contact < FLAG_SHARE and index > REST_SHARE)):
        return [*faults, swapped("index", "contact")]
    if edges["contact"] and contact > MOST_CONTACT_SHARE:
        faults.append(WireFault("inverted", ("contact",)))
    return faults


def _active_share(trace: Trace, signal: str, seconds: float) -> float:
    end_s = trace.started_s + seconds
    active_s, since_s, active = 0.0, trace.started_s, trace.active_at_start[signal]
    for time_s, level in (*trace.edges[signal], (end_s, False)):
        active_s += active * (min(time_s, end_s) - since_s)
        since_s, active = min(time_s, end_s), level
    return active_s / seconds
