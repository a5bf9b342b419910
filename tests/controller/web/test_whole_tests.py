"""Whole tests in Chromium at 800 × 480, on the real drive and workflow. Time runs fast."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader


def begin_sample(operator, name, **choices):
    operator.tap("New sample")
    operator.tap("Sample")
    operator.type(name)
    operator.tap("Save")
    for field, choice in choices.items():
        operator.tap(field.capitalize())
        operator.tap(choice)
    operator.tap("Begin the test")


def run_trial(operator):
    operator.is_told("cut the groove, press START")
    operator.by_hand("fill the cup")
    operator.by_hand("Press START")
    operator.is_told("Closed in")


def dry_and_weigh(operator, cans):
    operator.tap("They are in the oven")
    operator.visit("Oven")
    operator.by_hand("Run the oven")
    for can in cans:
        operator.sees("Pick a dried can")
        operator.scan(can.lower())
        operator.weighs(f"Set can {can} down", f"{can}: dry")
    operator.tap("See the results")


def limits(operator):
    operator.sees("Flow curve")
    return operator.page.locator(".limits dd").all_inner_texts()


@pytest.mark.long
def test_a_multipoint_test_from_the_first_tare_to_a_signed_report(rig, operator):
    rig.pass_height_check()
    rig.world.new_soil(46, scatter=0)
    rig.world.watch_groove()
    begin_sample(operator, "b-21/15")
    for trial, can in enumerate(("A1", "A2", "A3"), 1):
        operator.weighs(f"Scan can {can}", f"{can}: tare")
        touches = operator.touches
        run_trial(operator)
        operator.tap(f"Can {can}")
        operator.weighs(f"Fill can {can}", f"{can}: wet")
        assert operator.touches - touches == 1
        expect(operator.page.locator(".ranges .filled")).to_have_count(trial)
    for can in ("A4", "A5"):
        operator.is_told("Plastic limit")
        operator.weighs(f"Scan can {can}", f"{can}: tare")
        operator.weighs(f"Fill can {can}", f"{can}: wet")
    dry_and_weigh(operator, ["A1", "A2", "A3", "A4", "A5"])

    plastic_limit = rig.world.snapshot()["soil"]["plastic_limit"]
    liquid, plastic, index, _ = limits(operator)
    assert liquid == "46"
    assert abs(int(plastic) - plastic_limit) < 1
    assert int(index) == 46 - int(plastic)
    expect(operator.page.locator(".chart .point")).to_have_count(3)

    operator.tap("Sign")
    operator.fill("Sign", by="Checker B")
    operator.sees("Checked by Checker B")
    operator.tap("Report")
    operator.tap("Report")
    with operator.page.expect_download() as download:
        operator.tap("Download")
    assert re.fullmatch(r"B-21-15-[\d-]+\.pdf", download.value.suggested_filename)
    assert "Checker B" in PdfReader(download.value.path()).pages[0].extract_text()


@pytest.mark.long
def test_a_one_point_test_survives_a_reload_at_every_step(rig, operator):
    def reloads_at(text):
        operator.is_told(text)
        operator.page.reload()
        operator.is_told(text)

    rig.pass_height_check()
    rig.world.new_soil(38, scatter=0)
    rig.world.watch_groove()
    begin_sample(operator, "s1", standard="AASHTO T 89", method="One-point")
    operator.weighs("Scan can A1", "A1: tare")
    run_trial(operator)
    reloads_at("Accept it if the soil flowed together")
    operator.tap("Accept")
    reloads_at("close the groove again")
    run_trial(operator)
    operator.tap("Accept")
    reloads_at("Set can A1 on the balance")

    rig.later = timedelta(minutes=6)
    operator.is_told("Weigh its can now")
    operator.tap("Type the mass")
    operator.fill("Save", grams="13,1")
    reloads_at("Keep 13.10 g")
    operator.tap("Weigh again")
    operator.weighs("Fill can A1", "A1: wet")
    operator.tap("Finish without it")
    operator.visit("Oven")
    operator.by_hand("Run the oven")
    operator.tap("A1")
    reloads_at("Set can A1 on the balance")
    operator.weighs("Set can A1 down", "A1: dry")
    operator.tap("See the results")
    assert limits(operator)[:2] == ["38", "–"]


def test_a_soil_that_slides_is_declared_nonplastic_and_named_afterwards(rig, operator):
    rig.pass_height_check()
    rig.world.new_soil(plastic=False)
    rig.world.fill_cup()
    rig.world.watch_groove()
    operator.visit("Samples")
    operator.sees("No samples yet")
    rig.world.press("start")
    operator.is_told("Closed in")
    operator.tap("Pat slid")
    operator.is_told("does not count")
    operator.tap("More")
    operator.tap("Nonplastic (NP)")
    operator.tap("Yes, declare it")
    operator.tap("Name the sample")
    operator.fill("Save", name="Dune sand")
    operator.tap("Close the sample")
    operator.visit("Samples")
    operator.tap("Dune sand", role="link")
    assert limits(operator)[2] == "NP"


@pytest.mark.long
def test_a_gauge_check_fails_and_then_passes(rig, operator):
    def turn_on_the_gauge(heard):
        operator.tap("The gauge is in")
        operator.is_told("What did you hear and see?")
        operator.sees(heard, where=".hands")

    def begin_check():
        operator.visit("Device")
        operator.tap("Height check")
        operator.fill("Begin", by="Technician A")
        operator.tap("Raise the cup")
        operator.is_told("Put the gauge in")

    rig.world.adjust_height(-0.3)
    begin_check()
    operator.by_hand("Slide the gauge in")
    turn_on_the_gauge("You hear nothing")
    operator.tap("No sound")
    operator.is_told("The cup is too low")
    operator.tap("Cancel")
    operator.is_told("The height check failed")
    operator.tap("Done")
    rig.world.press("start")
    operator.sees("failed", where=".toast")
    operator.page.locator(".toast").click()

    rig.world.adjust_height(0.3)
    begin_check()
    turn_on_the_gauge("You hear a click")
    operator.tap("A ring or click")
    operator.by_hand("Take the gauge out")
    operator.tap("All clear")
    operator.is_told("Passed")
    operator.tap("Done")
    operator.visit("Device")
    operator.sees("Ready for a trial")
    operator.tap("History")
    expect(operator.page.locator(".rows .badge")).to_have_text(["Passed", "Failed"])


def test_a_fault_voids_the_trial_and_is_acknowledged(rig, operator):
    rig.pass_height_check()
    rig.world.fill_cup()
    rig.world.inject("emergency_stop", after_blows=4)
    operator.sees("Today")
    rig.world.press("start")
    operator.is_told("The emergency stop has tripped")
    operator.tap("Acknowledge")
    operator.fill("Acknowledge", by="Technician A")
    operator.sees("release the emergency stop", where=".toast")

    operator.by_hand("Repair it")
    operator.tap("Acknowledge")
    operator.tap("Technician A")
    operator.tap("Acknowledge")
    operator.is_told("The cup is not on the base")
    rig.world.empty_cup()
    operator.tap("The cup is empty")
    operator.is_told("Trial 1 does not count")
    operator.visit("Device")
    operator.tap("History")
    operator.tap("Faults")
    operator.sees("AcknowledgedTechnician A")
