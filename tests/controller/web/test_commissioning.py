"""Commissioning and the live signals, in Chromium. `bench_commissioning` tries every miswiring."""

import pytest
from playwright.sync_api import expect

from controller.drive.faults import EMERGENCY_STOP
from controller.lab.device.status import log_event
from tests.benchmarks.bench_commissioning import CASES
from tests.calibration.technician import commission, technician_at
from tests.controller.web.browser import KIOSK, Operator
from tests.controller.web.builder import Builder
from tests.controller.web.rig import virtual_station

SOME = [
    "cut emergency_stop",
    "swapped motor_pwm motor_direction",
    "motor_reversed",
    "gate_dead",
    "noise on index",
]


def test_a_sound_rig_is_commissioned(rig, operator):
    clipped = {}
    builder = Builder(
        rig, operator, lambda name: clipped.update({name: operator.faults_of_layout()})
    )
    assert builder.commission() == "sign"
    assert {name: faults for name, faults in clipped.items() if faults} == {}
    operator.is_told("The device is commissioned")
    operator.tap("Save the record")
    operator.tap("Save to")
    operator.sees("Saved as")
    assert len(list(rig.stick.glob("*.pdf"))) == 1
    assert rig.world.snapshot()["step_hits"] == 0


@pytest.mark.parametrize("name", SOME)
@pytest.mark.long
def test_a_faulty_rig_stops_at_its_step_with_its_remedy(rig, operator, name):
    assert CASES[name].wrong_with(rig, operator) == ""


def test_a_fault_from_before_a_restart_is_acknowledged_at_the_step_that_it_blocks(
    tmp_path, browser
):
    with technician_at(tmp_path / "simulated") as technician:
        commission(technician, until="direction")
        log_event(technician.store, EMERGENCY_STOP)
    with virtual_station(tmp_path) as rig, browser.new_context(viewport=KIOSK) as context:
        operator = Operator(context.new_page())
        operator.page.goto(rig.serve())
        operator.tap("Commission the device")
        operator.tap("Acknowledge the fault")
        operator.fill("Acknowledge", by="Builder A")
        operator.tap("Begin")
        operator.is_told("Uncouple the motor")


def test_the_live_view_follows_the_rig_and_a_fault_leads_to_its_trace(rig, operator):
    page = operator.page
    page.evaluate("location.hash = 'signals'")
    contact = page.get_by_role("row", name="contact")
    expect(contact).to_contain_text("cup on the base")
    rig.world.lift_cup()
    expect(contact).to_contain_text("cup raised")
    rig.world.lift_cup(False)
    rig.world.pulse("index")
    expect(page.get_by_role("row", name="index").get_by_role("cell").last).to_have_text("1")
    operator.finds_no_fault_of_layout()
    operator.tap("Last trace")
    operator.sees("No trace yet")

    rig.pass_height_check()
    rig.world.inject("jam", after_blows=4)
    rig.world.press("start")
    operator.sees("Acknowledge")
    page.evaluate("location.hash = 'history/faults'")
    operator.tap("Trace")
    expect(page.locator(".trace polyline")).to_have_count(4)
    operator.finds_no_fault_of_layout()
