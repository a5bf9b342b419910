import shutil
from contextlib import nullcontext
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from controller.records.entries import BACKUP
from controller.records.restore import restore
from controller.records.store import open_store
from controller.system import sticks


class Bench:
    def __init__(self, folder, stick):
        self.now_s, self.disks = 0, [str(stick)]
        self.runs = SimpleNamespace(busy=False)
        self.calibration = SimpleNamespace(active=False)
        self.store = open_store(folder, simulated=True, clock=self.now)
        self.backups = sticks.AutoBackup(lambda: self.disks, lambda: self.now_s)

    def now(self):
        return datetime(2027, 3, 1, 12, tzinfo=UTC) + timedelta(seconds=self.now_s)

    def work(self):
        self.store.add_blows(25)

    def after(self, minutes):
        """How many backups there have been."""
        self.now_s += 60 * minutes
        self.backups.look(lambda: nullcontext(self))
        return len(self.store.log(BACKUP))


@pytest.fixture
def stick(tmp_path):
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


@pytest.fixture
def bench(tmp_path, stick):
    bench = Bench(tmp_path / "records", stick)
    with bench.store:
        yield bench


def test_a_stick_gets_the_records_and_then_what_is_new(bench, stick, tmp_path):
    assert bench.after(0) == 0  # There is nothing to lose yet.
    bench.work()
    assert (bench.after(0), bench.after(60)) == (1, 1)
    bench.work()
    assert bench.after(0) == 2
    bench.work()
    assert (bench.after(14), bench.after(1)) == (2, 3)
    (file,) = (stick / sticks.FOLDER).iterdir()
    restore(file, tmp_path / "other", simulated=True)
    with open_store(tmp_path / "other", simulated=True) as restored:
        assert restored.blows_turned() == 75


def test_it_waits_for_the_end_of_a_run(bench):
    bench.work()
    bench.runs.busy = True
    assert bench.after(0) == 0
    bench.runs.busy = False
    assert bench.after(0) == 1


def test_two_sticks_do_not_keep_each_other_busy(bench, tmp_path):
    bench.work()
    bench.disks.append(str(tmp_path))
    assert (bench.after(0), bench.after(60)) == (2, 2)


def test_another_stick_in_the_same_place_is_filled_at_once(bench, stick):
    bench.work()
    bench.after(0)
    bench.disks = []
    bench.after(0)
    assert [check.status for check in bench.backups.checks()] == ["warning"]
    shutil.rmtree(stick / sticks.FOLDER)
    bench.disks = [str(stick)]
    assert bench.after(0) == 2


def test_a_month_leaves_seven_files(bench, stick):
    for _ in range(30):
        bench.work()
        bench.after(24 * 60)
    assert len(list((stick / sticks.FOLDER).iterdir())) == 7


def test_a_backup_of_other_records_is_never_replaced(bench, stick, tmp_path):
    other = Bench(tmp_path / "others", stick)
    with other.store:
        other.store.add_blows(7)
        other.after(0)
    (theirs,) = (stick / sticks.FOLDER).iterdir()
    before = theirs.read_bytes()
    bench.work()
    assert (bench.after(0), theirs.read_bytes()) == (1, before)


def test_a_failure_is_shown_and_tried_again(bench, stick):
    bench.work()
    (stick / sticks.FOLDER).touch()
    bench.after(0)
    assert [check.status for check in bench.backups.checks()] == ["failed"]
    (stick / sticks.FOLDER).unlink()
    assert bench.after(15) == 1
    assert [check.status for check in bench.backups.checks()] == ["ok"]
