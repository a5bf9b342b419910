"""Backups that go to a USB stick by themselves."""

import logging
import re
import socket
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from controller.computer import Check
from controller.lab.lab import Lab
from controller.records.backup import Backup, back_up
from controller.records.entries import BACKUP
from controller.records.errors import StoreError
from controller.records.store import Store
from phrases import say

FOLDER = "casagrande-backups"
LOOK_EVERY_S = 10
BACK_UP_EVERY_S = 15 * 60
MOST_STORES = 20  # On one stick. After a restore, the records count as another store.

log = logging.getLogger(__name__)

Borrow = Callable[[], AbstractContextManager[Lab]]


@dataclass(frozen=True)
class _Attempt:
    at_s: float
    through: int  # The last entry that the disk holds.
    check: Check


class AutoBackup:
    """When a disk appears, and from then on while the records change. Never during a run."""

    def __init__(
        self, disks: Callable[[], Iterable[str]], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._disks = disks
        self._clock = clock
        self._attempts: dict[str, _Attempt] = {}

    def checks(self) -> list[Check]:
        detail = say("No automatic backup has been made to a disk that is here now.")
        none = Check("backup", "warning", detail, say("Plug in a USB stick, and leave it in."))
        return [attempt.check for attempt in list(self._attempts.values())] or [none]

    @contextmanager
    def running(self, borrow: Borrow) -> Iterator[None]:
        ending = threading.Event()

        def keep_looking() -> None:
            while not ending.wait(LOOK_EVERY_S):
                try:
                    self.look(borrow)
                except Exception:
                    log.exception("The automatic backup failed")

        thread = threading.Thread(target=keep_looking, name="backup")
        thread.start()
        try:
            yield
        finally:
            ending.set()
            thread.join()

    def look(self, borrow: Borrow) -> None:
        """The lab is borrowed only to decide, so that a slow stick holds nobody up."""
        present = list(self._disks())
        self._attempts = {disk: self._attempts[disk] for disk in present if disk in self._attempts}
        for disk in present:
            last = self._attempts.get(disk)
            if last and self._clock() - last.at_s < BACK_UP_EVERY_S:
                continue
            with borrow() as lab:
                store = lab.store
                busy = lab.runs.busy or lab.calibration.active
                due = not busy and _has_news(store, last.through if last else 0)
            if due:
                self._attempts[disk] = self._attempt(store, Path(disk))

    def _attempt(self, store: Store, disk: Path) -> _Attempt:
        try:
            done = _write(store, disk / FOLDER)
        except (OSError, StoreError) as error:
            log.warning("The automatic backup to %s failed: %s", disk, error)
            why = error.strerror if isinstance(error, OSError) else str(error)
            detail = say("The backup to {disk} failed: {why}", disk=str(disk), why=why)
            fix = say("Free some space on the stick, or use another.")
            return _Attempt(self._clock(), 0, Check("backup", "failed", detail, fix))
        detail = say("Backed up at {time}, to {path}.", time=store.now(), path=str(done.path))
        return _Attempt(self._clock(), done.entries, Check("backup", "ok", detail))


def _has_news(store: Store, through: int) -> bool:
    """A backup leaves an entry of its own, which is no news."""
    return store.last_sequence() - through != len(store.log(BACKUP, after=through))


def _write(store: Store, folder: Path) -> Backup:
    """A file for each day of the week. `back_up` replaces one only if the new holds all of it."""
    folder.mkdir(exist_ok=True)
    write = partial(back_up, store.path.parent, simulated=store.simulated, clock=store.now)
    *names, last = _names(store.now(), store.simulated)
    for name in names:
        try:
            return write(folder / name)
        except StoreError as error:
            if error.code != "bad_target":
                raise
    return write(folder / last)


def _names(now: datetime, simulated: bool) -> list[str]:
    station = "simulated" if simulated else re.sub(r"[^\w-]", "-", socket.gethostname())
    stem = f"{station}-{now.astimezone():%a}".lower()
    return [f"{stem}.sqlite3", *(f"{stem}-{n}.sqlite3" for n in range(2, MOST_STORES + 1))]
