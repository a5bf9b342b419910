"""A builder who commissions the simulated rig on the screen, and answers each question truly."""

import time

from playwright.sync_api import expect

from controller.lab.device.commissioning import progress
from tests.controller.web.browser import PATIENCE_MS

TYPED = {"reference": {"mass_g": "50"}, "sign": {"device": "No. 1"}}
BY_HAND = {
    "insert": lambda world: world.insert_gauge(),
    "confirm": lambda world: world.remove_gauge(),
    "empty": lambda world: world.lift_can(),
    "loaded": lambda world: world.place_weight(50),
}


class Builder:
    def __init__(self, rig, operator, look=lambda name: None):
        self.rig, self.operator, self.page, self.look = rig, operator, operator.page, look
        self.card = self.page.locator("main .stage-card")

    def commission(self):
        """Until a step fails or the record is signed. Gives the last step that was done."""
        self.operator.waits_for_the_screen()
        self.operator.tap("Commission the device")
        while True:
            with self.rig.station.lab() as lab:
                step = progress(lab.store).current
            expect(self.card.locator("h2")).to_have_text(step.title)
            expect(self.card).to_contain_text(step.found or step.summary)
            self.look(step.id)
            if step.state == "failed":
                return step.id
            self._press("Begin")
            if step.id == "backup":
                self.operator.tap("Save to")
                self.operator.sees("Backed up")
                continue
            if step.id in ("first-checks", "sign"):
                self.operator.fill("Begin", by="Builder A")
            self._follow_routine()
            if step.id == "sign":
                return step.id

    def _follow_routine(self):
        answered = None
        while True:
            self.rig.drive.speed = 60
            deadline_s = time.monotonic() + PATIENCE_MS / 1000
            while not (view := self.rig.lab.calibration.view) or view.busy or view is answered:
                assert time.monotonic() < deadline_s, (view, self.page.inner_text(".stage"))
                self.page.wait_for_timeout(10)
            self.rig.drive.speed = 2  # Nothing moves now, so leave the processor to the browser.
            self.operator.waits_for_the_screen()
            shown = view.prompt or view.outcome
            expect(self.page.locator("main .routine h2")).to_have_text(shown.title)
            self.look(f"{view.routine}-{view.prompt.step if view.prompt else 'outcome'}")
            if view.outcome:
                assert view.outcome.passed is not None, view.outcome
                self._press("Done")
                return
            self._answer(view)
            answered = view

    def _answer(self, view):
        prompt = view.prompt
        seen = self.rig.station.host.simulator.view(view).observed
        BY_HAND.get(prompt.step, lambda world: None)(self.rig.world)
        chosen = next((choice for choice in prompt.choices if choice.id == seen), prompt.choices[0])
        self._press(chosen.label)
        if typed := {"blows": seen} if prompt.step == "count" else TYPED.get(prompt.step):
            self.operator.fill("Save", **typed)

    def _press(self, label):
        """By key, because a tap on a button that turns the cam waits a second after the last."""
        self.page.locator("main .tile").filter(
            has=self.page.get_by_text(label, exact=True)
        ).last.press("Enter")
