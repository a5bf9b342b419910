"""Every fault that the drive can report, in the operator's words."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from phrases import say, sentences


@dataclass(frozen=True)
class Fault:
    code: str
    symptom: str
    cause: str
    remedy: str
    parameters: dict[str, int] = field(default_factory=dict, compare=False)
    trace: str | None = field(default=None, compare=False)  # The name of its saved trace.

    def __str__(self) -> str:
        return sentences(self.symptom, self.cause, self.remedy)

    def record(self) -> dict[str, Any]:
        """What is stored of it. `from_record` finds the words again."""
        return {"code": self.code, "parameters": self.parameters, "trace": self.trace}


class FaultError(Exception):
    """Raised within a step of the drive, to cut the motor and latch."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


JAM = Fault(
    "jam",
    say("The motor had power, but the cam stalled or its encoder went silent."),
    say("The cam is probably jammed. Or the motor supply, heartbeat or encoder is disconnected."),
    say(
        "Switch the motor supply off, free the cam and check the plugs. Then check the drop height."
    ),
)
ENCODER_DEAD = Fault(
    "encoder_dead",
    say("The cam turned, but the encoder gave no signal."),
    say("The encoder is unplugged or has no supply."),
    say("Check its plug, its 5 V supply and its level shifter."),
)
ENCODER_NOISY = Fault(
    "encoder_noisy",
    say("The encoder gave too many pulses in a turn."),
    say("Its wire picks up noise, or drive.edges_per_turn is too low for this motor."),
    say("Move the wire away from the motor leads. After a change of motor, run motor tuning."),
)
LOST_EDGES = Fault(
    "lost_edges",
    say("The encoder gave too few pulses in a turn."),
    say("Its plug is loose, or drive.edges_per_turn is too high for this motor."),
    say("Check the plug. After a change of motor, run motor tuning."),
)
QUEUE_FULL = Fault(
    "queue_full",
    say("The inputs changed too often to be read, and some changes were lost."),
    say("A wire picks up a great deal of noise, or a sensor is failing."),
    say("Check each sensor's plug, and move its wire away from the motor leads."),
)
LOST_INDEX = Fault(
    "lost_index",
    say("The cam made a whole turn with no index pulse."),
    say("The index sensor is dirty, unplugged or out of line with its flag."),
    say("Clean its slot, and check its plug and flag."),
)
OVERSPEED = Fault(
    "overspeed",
    say("The cam turned much too fast."),
    say("The motor driver has failed, or the supply voltage is too high."),
    say("Switch the motor supply off, and check its voltage and the driver."),
)
MISSED_CONTACT = Fault(
    "missed_contact",
    say("The cam passed its step, but no blow was sensed."),
    say("The contact sensor is dirty or unplugged, the hanger sticks, or soil is under the cup."),
    say("Clean the base and the sensor, and check that the cup falls freely."),
)
EXTRA_CONTACT = Fault(
    "extra_contact",
    say("The cup touched the base when the cam should have held it up."),
    say("The contact sensor's wire is loose, or the follower slips off a worn cam."),
    say("Check the sensor's plug, the hanger screws and the cam."),
)
CUP_MISSING = Fault(
    "cup_missing",
    say("The cup does not seat on the base."),
    say("Soil or the gauge is under it, it is off its pin, or the contact sensor is unplugged."),
    say("Clean the base and the underside of the cup. Hang the cup, and check the sensor's plug."),
)
# No longer raised, but stores hold it.
BASE_NOT_FOUND = Fault(
    "base_not_found",
    say("The cam backed into its step before the cup was sensed on the base."),
    say("The gauge is still under the cup, or the contact sensor is unplugged."),
    say("Remove the gauge and check the sensor's plug. Then check the drop height."),
)
MOTOR_REVERSED = Fault(
    "motor_reversed",
    say("The cam stopped dead before it had lifted the cup."),
    say("The motor probably runs backwards, into the cam's step. Or something blocks the cam."),
    say("Check the direction wire, or swap the motor leads. Then check the drop height."),
)
LATE_LOOP = Fault(
    "late_loop",
    say("The computer paused for too long to control the motor."),
    say("It is overloaded, or slowed by heat or a weak supply. The device itself is sound."),
    say("Close other programs, and run `casagrande doctor`."),
)
EMERGENCY_STOP = Fault(
    "emergency_stop",
    say("The emergency stop has tripped."),
    say("It was pressed, or its wire is cut."),
    say("Make the device safe, then release the emergency stop."),
)
START_STUCK = Fault(
    "start_stuck",
    say("START has been down for over five seconds."),
    say("Soil has jammed the button, or its wire is shorted."),
    say("Free and clean the button."),
)
# These come with the cam at rest too, and cannot be acknowledged while their cause lasts.
FROM_THE_PANEL = (EMERGENCY_STOP, START_STUCK)
DRIVE_LOST = Fault(
    "drive_lost",
    say("The motor's program stopped answering, and the motor was cut."),
    say("It was ended or frozen, or it crashed."),
    say("Acknowledge to restart it. If it happens again, run `casagrande doctor`."),
)
# It voids the run, but does not latch.
SHORT_STOP = Fault(
    "short_stop",
    say("The STOP signal was too short to come from a finger."),
    say("The STOP wire picks up noise, or the button is loose."),
    say("Repeat the trial. If it happens again, check the button and its wire."),
)

BY_CODE = {each.code: each for each in list(vars().values()) if isinstance(each, Fault)}
# After these the follower may have been forced, so the drop height needs checking again.
JAMS = frozenset({JAM.code, BASE_NOT_FOUND.code, MOTOR_REVERSED.code})


def late_loop(pause_ms: int) -> Fault:
    symptom = say("The computer paused for {pause_ms} ms while the cam turned.", pause_ms=pause_ms)
    return replace(LATE_LOOP, symptom=symptom, parameters={"pause_ms": pause_ms})


def from_record(record: Mapping[str, Any]) -> Fault:
    """Also reads version 1, which stored the words beside the code."""
    code, parameters = record["code"], record.get("parameters")
    if code == LATE_LOOP.code and parameters:
        fault = late_loop(**parameters)
    else:
        fault = BY_CODE.get(code) or Fault(code, record.get("symptom", code), "", "")
    return replace(fault, trace=record.get("trace"))
