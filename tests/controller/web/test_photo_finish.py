"""The camera's screens in the browser: setting up, the review, and the evidence."""

import pytest
from playwright.sync_api import expect

from hw_sim.camera.scene import FRAME_MM, rim_marks
from phrases import languages
from tests.controller.web.rig import Client, virtual_station

# A function, since the page's policy forbids evaluating an expression again.
LOADED = "() => document.images.length && [...document.images].every((i) => i.naturalWidth)"


@pytest.fixture
def rig(tmp_path):
    with virtual_station(tmp_path, camera=True) as station:
        station.world.fit_camera(width=320, frames_per_s=15)
        yield station


def drag(page, box, start, end):
    """From one place in the box to another, in percent."""
    for (x, y), then in ((start, page.mouse.down), (end, page.mouse.up)):
        page.mouse.move(
            box["x"] + box["width"] * x / 100, box["y"] + box["height"] * y / 100, steps=3
        )
        then()


def tour(rig, operator, language):
    """Gives the name of each screen while it shows."""
    page, words, api = operator.page, languages.catalogue(language), Client(rig.app)

    def tap(english, **values):
        operator.tap(words.get(english, english).format(**values))

    def showing(name, selector):
        expect(page.locator(selector).first).to_be_visible()
        page.wait_for_function(LOADED)
        return name

    rig.drive.speed = 2
    assert api.request("PATCH", "settings", json={"language": language}).is_success
    page.wait_for_selector(f"html[lang={language}] main *")
    rig.pass_height_check()
    api.post("calibration/begin", routine="camera", by="Technician A")
    yield showing("aim", ".viewfinder meter")
    tap("Next")
    tap("All clear: turn the cam")
    tap("The cup's rim")
    yield showing("marks", ".viewfinder circle")
    marks, box = rim_marks(), page.locator(".viewfinder .frame").bounding_box()
    drag(page, box, (25, 50), (marks["x1"], marks["y1"]))
    drag(page, box, (75, 50), (marks["x2"], marks["y2"]))
    tap("Record it")
    tap("Done")
    with rig.station.lab() as lab:
        assert lab.store.latest("camera_setup").data["frame_mm"] == pytest.approx(
            FRAME_MM, rel=0.02
        )
        for can in "123456":
            lab.weighing.ask("tare", f"A{can}")
            lab.weighing.type_mass(12)
        rig.world.new_soil(liquid_limit=48)
        rig.world.fill_cup()
        rig.world.pat.closes_at = 12
        rig.world.watch_groove(1.2, 1.2)
        lab.start()
    yield showing("running", ".groove.live img")
    yield showing("review", ".photo-finish .groove img")

    ruler, picture = page.locator(".ruler line.core").nth(2), page.locator(".groove").first
    before, box = ruler.bounding_box(), picture.bounding_box()
    assert before["width"] / box["width"] == pytest.approx(13 / 72, abs=0.01)
    drag(page, box, (50, 50), (55, 50))
    assert ruler.bounding_box()["x"] - before["x"] == pytest.approx(0.05 * box["width"], abs=1)
    expect(page.locator(".blows .primary")).to_have_text("14")
    picture.click()
    expect(page.locator(".blows .primary")).to_have_text("13")
    tap("Blow {blow}", blow=12)
    expect(page.locator(".verdict h2")).to_contain_text("12")
    yield showing("chosen", ".photo-finish .groove img")
    tap("Can {label}", label="A2")
    expect(page.locator(".step.weigh")).to_be_visible()
    (trial,) = api.get("samples/1").json()["trials"]
    assert (trial["blows"], trial["stop_blows"], trial["from_pictures"]) == (12, 14, True)

    page.evaluate("location.hash = 'sample/1/readings'")
    tap("Pictures of trial {trial}", trial=1)
    yield showing("evidence", ".evidence .groove img")
    tap("Later blow")
    expect(page.locator(".blows .primary")).to_have_text("13")


@pytest.mark.long
def test_from_setting_up_to_the_evidence_in_spanish(rig, operator):
    """Spanish runs longest."""
    for screen in tour(rig, operator, "es"):
        assert (screen, operator.faults_of_layout()) == (screen, [])
        if screen in ("marks", "review"):
            assert (screen, operator.barriers()) == (screen, [])


def test_the_routes_say_what_is_not_there(rig, api):
    rig.finish_a_sample()
    assert api.get("camera").json() is None
    for path in ("camera/picture", "samples/1/trials/1/pictures", "samples/1/trials/1/pictures/3"):
        assert (api.get(path).status_code, api.get(path).json()["error"]) == (404, "no_picture")
    assert api.post("samples/1/trials/1/closure", blows=3).json()["error"] == "not_in_review"
    assert api.post("samples/1/trials/1/closure", blows=0).status_code == 422
