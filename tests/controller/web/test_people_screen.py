"""People and PINs in a browser."""

import pytest
from playwright.sync_api import expect

from controller.lab.people import pins
from tests.controller.web.staff import CHECKER, OPERATOR, PINS, TECHNICIAN, register_staff


def give_pin(operator, pin):
    expect(operator.page.locator("#field-pin")).to_have_attribute("type", "password")
    operator.fill("Confirm", pin=pin)


@pytest.fixture
def asked(operator):
    """No PIN is ever in an address, nor kept by the browser."""
    urls = []
    operator.page.on("request", lambda request: urls.append(request.url))
    yield
    kept = operator.page.evaluate("JSON.stringify([localStorage, sessionStorage, document.cookie])")
    assert not [pin for pin in PINS.values() if pin in f"{urls} {kept} {operator.page.content()}"]


@pytest.mark.long
def test_a_lab_registers_its_people_and_signs_a_batch(finished, operator, api, asked, monkeypatch):
    monkeypatch.setattr(pins, "COST", 2)
    operator.visit("Device")
    for words in ("Quality", "People", "Add a person"):
        operator.tap(words)
    operator.fill("Save", name=CHECKER, new_pin=PINS[CHECKER], again=PINS[CHECKER])
    operator.sees(CHECKER, where="main")
    operator.tap("Add a person")
    operator.tap("Operator")
    operator.fill("Save", name=OPERATOR)
    give_pin(operator, "000000")
    operator.sees("That PIN is wrong. 4 tries are left.")
    operator.type(PINS[CHECKER])
    operator.tap("Confirm")
    operator.sees(OPERATOR, where="main")

    operator.visit("Bench")
    operator.tap("Who is testing?")
    operator.tap(OPERATOR)
    operator.sees("Today")
    assert api.get("samples/suggestions").json()["fields"]["tested_by"] == OPERATOR

    operator.visit("Samples")
    operator.tap("Review")
    operator.tap("Select", role="checkbox")
    operator.tap("Sign 1")
    give_pin(operator, PINS[CHECKER])
    operator.sees("1 result is signed.")


def test_a_form_gets_its_values_back_if_it_is_refused_after_the_pin(rig, operator, asked):
    with rig.station.lab() as lab:
        register_staff(lab.store)
    operator.page.evaluate("location.hash = 'settings'")
    operator.tap("Device's number")
    operator.fill("Save", device="9" * 81)
    operator.tap(TECHNICIAN)
    give_pin(operator, PINS[TECHNICIAN])
    operator.sees("over 80 characters")
    expect(operator.page.locator("#field-device")).to_have_value("9" * 81)
