"""The pump, the lock and STOP."""

import threading

import pytest

from controller.errors import RefusedError
from controller.records.backup import back_up
from controller.records.restore import restore
from controller.web import station as station_module


def pump(rig, times):
    for _ in range(times):
        rig.station.pump()


def test_the_count_goes_out_and_stop_works_while_a_request_holds_the_lab(rig, api, mocker):
    rig.pass_height_check()
    api.post("start")
    published = mocker.spy(rig.station.feed, "publish")
    with rig.station.lab():
        rig.pump_until(lambda: rig.drive.status.blows == 2)
        published.assert_any_call("drive", rig.drive.status)
        assert api.post("stop").status_code == 204
        rig.pump_until(lambda: rig.drive.status.activity == "stopping")
    rig.pump_until(lambda: not rig.lab.view().running)
    assert rig.lab.view().sample.trials[0].blows == 2


@pytest.mark.parametrize("overtaken_by", ["time", "panel", "screen", None])
def test_a_start_that_waited_for_the_lab_is_dropped_once_overtaken(rig, monkeypatch, overtaken_by):
    monkeypatch.setattr(station_module, "START_KEEPS_S", 0 if overtaken_by == "time" else 600)
    rig.pass_height_check()
    with rig.station.lab():
        rig.world.press("start")
        pump(rig, 10)
        if overtaken_by == "panel":
            rig.world.press("stop")
        elif overtaken_by == "screen":
            rig.station.stop()
        pump(rig, 10)
    pump(rig, 2)
    assert rig.lab.view().running == (overtaken_by is None)


def test_a_stop_during_a_start_request_still_stops(rig):
    rig.pass_height_check()
    with rig.station.lab_to_move() as lab:
        rig.station.stop()
        rig.drive.sleep(0.05)
        lab.start()
    rig.pump_until(lambda: not rig.lab.view().running)
    assert rig.world.snapshot()["blows"] == 0


def test_a_start_request_that_waited_through_a_stop_is_refused(rig, mocker):
    borrow = rig.station.lab
    mocker.patch.object(rig.station, "lab", side_effect=lambda: rig.station.stop() or borrow())
    with pytest.raises(RefusedError, match="STOP was pressed"), rig.station.lab_to_move():
        pass


def test_stop_ends_a_routine_that_is_working(rig, api):
    api.post("calibration/begin", routine="height", by="Technician A")
    api.post("calibration/answer", number=api.get("calibration").json()["number"], choice="raise")
    api.post("stop")
    rig.pump_until(lambda: not rig.lab.calibration.active)
    assert api.get("calibration").json()["outcome"]["passed"] is None


def test_a_pump_that_fails_stops_the_cam_and_ends_the_station(rig, mocker):
    rig.pass_height_check()
    rig.lab.start()
    rig.pump_until(lambda: rig.drive.status.blows == 2)
    mocker.patch.object(rig.lab, "observe", side_effect=RuntimeError("a slip"))
    failed = threading.Event()
    with pytest.raises(RuntimeError, match="a slip"), rig.station.running(failed.set):
        assert failed.wait(30)
    rig.drive.sleep(3)
    assert rig.world.snapshot()["blows"] == 2


def test_a_restore_stops_the_cam_and_lapses_the_height_check(rig, api, tmp_path):
    rig.pass_height_check()
    back_up(rig.store.path.parent, tmp_path / "copy", simulated=True)
    api.post("start")
    rig.pump_until(lambda: rig.drive.status.blows == 2)
    restore(tmp_path / "copy", rig.store.path.parent, simulated=True)
    rig.pump_until(lambda: rig.drive.status.activity == "idle")
    assert rig.drive.status.blows == 2
    assert api.get("status").json()["blockers"] == ["restored"]
    no_double_tap = {"idempotency-key": "after the restore"}
    assert api.request("POST", "start", json={}, headers=no_double_tap).status_code == 409
