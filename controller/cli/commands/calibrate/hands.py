"""On the simulator nobody can reach the rig, so these hands and eyes stand in at each step."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from calibration.prompts import Prompt
from controller.lab.device.calibration import CalibrationView

if TYPE_CHECKING:
    from hw_sim.world import World

ONE_VOLT = 0.3
FIRST_ADJUSTMENT_MM = 0.2
REACTION_S, HELD_S = 0.3, 0.4


class Hands:
    """They do what a prompt asks for, and know only what a person there could see."""

    def __init__(self, world: "World") -> None:
        self._world = world
        self._work: tuple[str, str] | None = None
        self._began = world.snapshot()
        self._to_do: list[Callable[[], object]] = []
        self._next_s = 0.0
        self._live: Counter[str] = Counter()
        self._looks = 0
        self._reference_g = 0.0
        self._last_move_mm = 0.0

    def observed(self, prompt: Prompt) -> str | None:
        """The choice or reading that is true to the rig, if the prompt asks what was seen."""
        now, (subject, _, question) = self._world.snapshot(), prompt.step.rpartition("_")
        live = [signal for signal, looks in self._live.items() if looks > self._looks / 2]
        turns = now["motor_turns"] - self._began["motor_turns"]
        return {
            "observe": str(now["gauge_observation"]),
            "measure": f"{now['cup_height_mm']:.2f}",
            "remeasure": f"{now['cup_height_mm']:.2f}",
            "unexpected": "done",
            "seen": "yes" if subject in live else "no",
            "instead": next((c.id for c in prompt.choices if c.id in live), "nothing"),
            "direction": "still" if turns == 0 else "forward" if turns > 0 else "backward",
            "cut": "no" if now["driver_vin"] else "yes",
            "count": str(now["blows"] - self._began["blows"]),
        }.get(question)

    def act(self, prompt: Prompt, values: Mapping[str, str]) -> None:
        """Do what the technician is about to say was done."""
        world = self._world
        match prompt.step:
            case "insert":
                world.insert_gauge()
            case "adjust":
                self._adjust()
            case "confirm":
                world.remove_gauge()
            case "reference":
                self._reference_g = float(values["mass_g"])
            case "empty":
                world.lift_can()
            case "loaded":
                world.place_weight(self._reference_g)

    def follow_figure(self, prompt: Prompt) -> None:
        """After a measured height has failed, move the cup by the figure advised."""
        if prompt.step in ("remeasure", "reindicate"):
            self._world.adjust_height(10 - self._world.snapshot()["drop_height_mm"])

    def attend(self, view: CalibrationView) -> None:
        """Call often while a routine is open, for what the screen's bench has no button for."""
        if view.busy is None:
            self._work = None
            if view.prompt and view.prompt.drawing == "coupling":
                self._world.couple_motor(view.prompt.step == "spin")
            elif view.outcome and view.routine not in ("wiring", "direction"):
                self._world.couple_motor(True)  # Or a self-test cut short would leave it off.
            return
        if not view.doing:
            return
        now = self._world.snapshot()
        if (work := (view.routine, view.doing)) != self._work:
            self._work, self._began = work, now
            self._live, self._looks = Counter(), 0
            self._to_do, self._next_s = self._moves(view.doing), now["now_s"] + REACTION_S
        if self._to_do and now["now_s"] > self._next_s:
            self._next_s = now["now_s"] + HELD_S
            self._to_do.pop(0)()
        self._looks += 1
        self._live.update(signal for signal, level in now["seen"].items() if level > ONE_VOLT)

    def _moves(self, doing: str) -> list[Callable[[], object]]:
        world = self._world
        press, release = partial(world.emergency_stop, True), partial(world.emergency_stop, False)
        moves: dict[str, list[Callable[[], object]]] = {
            "turn_by_hand": [partial(world.turn_cam, 1)],
            "press_start": [partial(world.press, "start")],
            "press_stop": [partial(world.press, "stop")],
            "halt_by_stop": [partial(world.press, "stop")],
            "press_emergency_stop": [press, release],
            "halt_by_emergency_stop": [press],
            "release": [release],
            "unplug": [
                partial(world.cut_wire, "emergency_stop"),
                partial(world.mend_wire, "emergency_stop"),
            ],
        }
        return moves.get(doing, [])

    def _adjust(self) -> None:
        way = 1 if self._world.gauge_observation() == "silent" else -1
        size_mm = abs(self._last_move_mm) or FIRST_ADJUSTMENT_MM
        self._last_move_mm = way * (size_mm / 2 if way * self._last_move_mm < 0 else size_mm)
        self._world.adjust_height(self._last_move_mm)
