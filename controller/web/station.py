"""The running station: one thread feeds the lab, and requests borrow it under a lock."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from controller.drive.link import DriveLink
from controller.drive.messages import Beep, Event, Pressed, Stop
from controller.errors import RefusedError
from controller.lab import typed
from controller.lab.lab import Lab
from controller.lab.weighing.balance import StationBalance
from controller.records.entries import RESTORED
from controller.web.feed import Feed
from controller.web.host import Changes, Host
from phrases import say

POLL_S = 0.04
# The screen calls the connection lost after three of these are missed.
BEAT_S = 0.5
# A START that waited longer than this for the lab would move the cam when nobody expects it.
START_KEEPS_S = 0.5
_log = logging.getLogger(__name__)


class Station:
    def __init__(self, lab: Lab, drive: DriveLink, balance: StationBalance, host: Host) -> None:
        self.balance = balance
        self.host = host
        self.feed = Feed()
        self.rendering = threading.Lock()  # One document at a time: a Pi has little memory.
        self._lab = lab
        self._drive = drive
        self._lock = threading.Lock()
        self._backlog: list[tuple[float, Event]] = []
        self._stops = self._stops_followed = 0
        self._published: object = None
        self._restored = lab.store.latest(RESTORED)
        self.feed.language = self.language
        self.feed.publish("settings", 0)

    @property
    def language(self) -> str:
        return self._lab.setup.settings.language

    def change_settings(self, changes: Changes, by: str) -> None:
        """Saved, journaled and in force when it returns. Open samples keep their standard."""
        with self.lab() as lab:
            name = typed.person(by, required=False)
            lab.setup, report = self.host.config_file.change(changes, name)
            self.host = replace(self.host, report=report)
            self.feed.language, self._published = self.language, None
            self.feed.publish("settings", lab.store.last_sequence())

    def stop(self) -> None:
        """Straight to the drive, whatever the lab is busy with."""
        self._stops += 1
        self._drive.send(Stop())

    @contextmanager
    def lab(self) -> Iterator[Lab]:
        with self._lock:
            try:
                yield self._lab
            finally:
                self._publish_lab()

    @contextmanager
    def lab_to_move(self) -> Iterator[Lab]:
        """For an action that may turn the cam. A STOP that overtakes it still counts."""
        stops = self._stops
        with self.lab() as lab:
            if stops != self._stops:
                raise RefusedError("stopped", say("STOP was pressed at the same time. Try again."))
            yield lab
            if stops != self._stops:
                self._drive.send(Stop())

    @contextmanager
    def running(self, failed: Callable[[], None]) -> Iterator[None]:
        """Pump in a thread. If that fails, stop the cam, call `failed`, and raise on leaving."""
        ending = threading.Event()
        errors: list[Exception] = []

        def keep_pumping() -> None:
            try:
                while not ending.is_set():
                    self.pump()
            except Exception as error:
                _log.exception("The station's own thread failed. The cam is stopped.")
                errors.append(error)
                failed()
            finally:
                self._drive.send(Stop())

        thread = threading.Thread(target=keep_pumping, name="station")
        thread.start()
        try:
            yield
        finally:
            ending.set()
            thread.join()
        if errors:
            raise errors[0]

    def pump(self) -> None:
        """The count goes out before the lab is asked anything, so that no request can delay it."""
        events = self._drive.poll(POLL_S)
        now_s = time.monotonic()
        self._backlog += [(now_s, event) for event in events]
        self.feed.publish("drive", self._drive.status)
        self.feed.publish("beat", int(now_s / BEAT_S))
        if self._lock.acquire(timeout=0.005):
            try:
                self._feed_lab()
            finally:
                self._lock.release()
            self.host.alive()
        if (simulator := self.host.simulator) and self.feed.viewers:
            self.feed.publish("simulator", simulator.view(self._lab.calibration.view))

    def _feed_lab(self) -> None:
        backlog, self._backlog = self._backlog, []
        self._follow_restore()
        stops = self._stops
        for place, (arrived_s, event) in enumerate(backlog):
            if _is_press(event, "start") and (
                time.monotonic() - arrived_s > START_KEEPS_S
                or self._stops != self._stops_followed
                or any(_is_press(later, "stop") for _, later in backlog[place:])
            ):
                self._drive.send(Beep("refused"))
            else:
                self._lab.handle(event)
        # A STOP that falls between two motions of a routine would otherwise be lost.
        routine = self._lab.calibration.view
        if stops != self._stops_followed and routine and routine.busy:
            self._lab.calibration.cancel()
        self._stops_followed = stops
        live = self.balance.live
        self._lab.observe(live)
        self._publish_lab()
        if self._lab.pictures.viewfinder:
            self.feed.publish("camera", self._lab.pictures.view)
        grams = None if live.grams is None else f"{live.grams:f}"
        self.feed.publish("balance", {"state": live.state, "grams": grams, "message": live.message})

    def _follow_restore(self) -> None:
        """The records of whatever was turning the cam have gone."""
        if (restored := self._lab.store.latest(RESTORED)) != self._restored:
            self._restored = restored
            self.stop()
            self._lab.calibration.cancel()
            _log.warning("A backup was restored while the station ran. The cam was stopped.")

    def _publish_lab(self) -> None:
        if (version := self._lab.version) != self._published:
            self._published = version
            self.feed.publish("calibration", self._lab.calibration.view)
            self.feed.publish("bench", self._lab.view())


def _is_press(event: Event, button: str) -> bool:
    return isinstance(event, Pressed) and event.button == button
