"""The routes that the state machine does not reach. Their rules are tested on the lab itself."""

import pytest

from tests.controller.web.rig import Client, virtual_station


@pytest.fixture
def rig(tmp_path):
    with virtual_station(tmp_path) as rig:
        rig.pass_height_check()
        yield rig


def test_a_typed_run_is_cured_cancelled_and_begun_by_its_label(rig):
    client = Client(rig.app)
    queued = client.post("samples/run", text="B-1, S-1 to S-3", fields={"project": "Quay"}).json()
    assert (queued["added"], queued["ids"]) == (3, [1, 2, 3])
    assert client.post("samples/run", text="S-3 to S-1").status_code == 422
    client.post("samples/1/cure")
    client.post("samples/2/cancel", cause="not_needed")
    assert client.post("scan", code="sample3").json() == {"sample": 3}
    rows = client.get("samples", params={"sort": "name", "descending": False}).json()["rows"]
    assert [row["state"] for row in rows] == ["curing", "cancelled", "testing"]
    assert client.get("samples/suggestions").json()["recent"]["name"] == ["S-4"]


def test_a_button_that_names_its_route_does_what_it_says(rig):
    client = Client(rig.app)
    rig.run_trial(8)
    step = client.get("bench").json()["step"]
    (practice,) = [each for each in step["more"] if each["body"] == {"cause": "practice"}]
    assert client.post(practice["path"].lstrip("/"), **practice["body"]).status_code == 204
    assert client.get("samples/1").json()["trials"][0]["cause"] == "practice"
    assert client.post("samples/1/plastic-limit", plan="later").status_code == 204
    assert client.get("samples/1").json()["plastic_limit_owed"]


@pytest.mark.parametrize(("asked", "signing"), [({}, 204), ({"owing": True}, 409)])
def test_opening_another_sample_leaves_the_plastic_limit_owed_only_if_asked(rig, asked, signing):
    client, sample = Client(rig.app), rig.finish_a_sample(name="S-1")
    client.post(f"samples/{sample}/resume")
    assert client.get("bench").json()["step"]["code"] == "plastic"
    assert client.post("samples", **asked).status_code == 201
    assert client.post(f"samples/{sample}/sign", by="Checker A").status_code == signing


def test_the_simulated_oven_moves_the_drying_time(rig):
    client = Client(rig.app)
    rig.finish_a_sample(name="S-1")
    client.post("simulator", do="run_oven", amount=16)
    assert client.get("oven").json()[0]["hours_in_oven"] == pytest.approx(16, abs=0.1)
