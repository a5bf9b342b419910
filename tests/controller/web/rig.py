"""A whole station on the virtual rig: the real drive, lab, store and API, in this process."""

import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, nullcontext
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import httpx

from calibration.height import record_measured
from controller.cli.assembly.camera import virtual_camera
from controller.cli.assembly.config import Config
from controller.cli.assembly.instruments import instruments
from controller.cli.assembly.lab import lab_setup, open_records
from controller.cli.assembly.rigs import virtual_rig
from controller.cli.assembly.settings import ConfigFile
from controller.cli.commands.serve.simulated_bench import Bench, simulated_stick
from controller.drive.messages import Finished
from controller.lab.device.instruments import DeviceLog
from controller.lab.lab import Lab
from controller.lab.pictures.photo_finish import Camera
from controller.lab.weighing.balance import StationBalance
from controller.system.computer import StationComputer
from controller.web.app import create_app
from controller.web.host import Host
from controller.web.server import Server, listen
from controller.web.settings import WebSettings
from controller.web.station import Station
from firmware_bridge.balance.settings import BalanceSettings
from phrases import joined, say

MARKUP = "<img src=x onerror=alert(1)><b>&amp;"
TOKEN = "a-token-for-the-tests"
SETTLES_S = 8  # Enough for a dry can to be weighed.


class Shared:
    """The virtual rig has one thread's worth of state, and the station has several threads."""

    def __init__(self, thing, lock):
        self._thing, self._lock = thing, lock
        self.touches = 0

    def __getattr__(self, name):
        found = getattr(self._thing, name)

        def call(*arguments, **keywords):
            with self._lock:
                self.touches += name != "snapshot"
                return found(*arguments, **keywords)

        return call if callable(found) else found


class PacedDrive(Shared):
    """A rig that nobody has touched lately keeps real time, and leaves the processor to others."""

    speed = None  # Times real time. None: as fast as it goes.
    stride = 1  # Polls taken at once. The station then does less for each second of the rig's.

    def __init__(self, drive, world, lock):
        super().__init__(drive, lock)
        self._world, self._touches_seen, self._calm_s = world, 0, SETTLES_S

    def poll(self, timeout_s):
        with self._lock:
            events = self._thing.poll(timeout_s * self.stride)
            touches = self._world.touches
        astir = touches != self._touches_seen or self.status.activity != "idle"
        self._touches_seen, self._calm_s = touches, 0 if astir else self._calm_s + timeout_s
        if self.speed:
            time.sleep(timeout_s / (self.speed if self._calm_s < SETTLES_S else min(1, self.speed)))
        return events


class VirtualWatcher(Shared):
    lines = (("S S      11.80 g", joined(", ", ("11.80 g", say("stable")))),)

    @property
    def live(self):
        return self.poll()


class VirtualStation:
    def __init__(self, stack, folder, spec=None, set_date=None, camera=False):
        self._stack, self.later = stack, timedelta()
        config, lock = Config(), threading.RLock()
        rig = stack.enter_context(virtual_rig(config, spec=spec, data_folder=folder / "simulated"))
        self.world = Shared(rig.world, lock)
        self.drive = PacedDrive(rig.drive, self.world, lock)
        self.store = stack.enter_context(open_records(folder, True, self._now))
        self.saved = []
        watcher = nullcontext(VirtualWatcher(rig.balance, lock))
        wired = BalanceSettings(port="simulated")
        balance = stack.enter_context(
            StationBalance(wired, self.saved.append, ports=list, watch=lambda _: watcher)
        )
        fitted = instruments(config, folder / "config.yaml", True, balance.stable_mass, self.world)
        if camera:
            rig.world.fit_camera()
        eye = Camera(Shared(virtual_camera(config, rig.world).link, lock)) if camera else None
        self.lab = Lab(self.store, self.drive, lab_setup(config), fitted, eye)
        self.stick = simulated_stick(folder)
        bench, settings = (
            Bench(self.world, balance),
            ConfigFile(folder / "config.yaml", True, self.store),
        )
        computer = StationComputer(settings.path, folder, None, simulated=True)
        around = Host(config.report, settings, computer, (self.stick,), bench, set_date)
        self.station = Station(self.lab, self.drive, balance, around)
        self.app = create_app(self.station, WebSettings(token=TOKEN, names=("lab-pi",)))

    def _now(self):
        return datetime.now(UTC) + self.later

    def pump_until(self, done):
        for _ in range(3000):
            self.station.pump()
            if done():
                return
        raise AssertionError(f"Still at: {self.lab.view().step}")

    def pass_height_check(self):
        with self.station.lab() as lab:
            record_measured(DeviceLog(lab.store, lab.gate, "Technician A"), Decimal("10.0"))

    def run_trial(self, blows):
        """On the open sample or a new one, as far as its review. The pump must not be running."""
        self.world.mix_for(blows)
        self.world.fill_cup()
        self.world.watch_groove()
        self.lab.start()
        events = []
        while not any(isinstance(event, Finished) for event in events):
            for event in (events := self.drive.poll(1)):
                self.lab.handle(event)

    def finish_a_sample(self, **fields):
        """One-point, with typed masses: a water content of 50 % near 25 blows. Gives its id."""
        lab = self.lab
        self.pass_height_check()
        self.world.new_soil(scatter=0)
        sample = lab.samples.open({"standard": "aashto-t89", "method": "one-point", **fields})
        for trial in (1, 2):
            self.run_trial(25)
            lab.samples.accept_trial(sample, trial, lab.samples.view(sample).trials[-1].blows)
        lab.weighing.ask("tare", "T1")
        lab.weighing.type_mass(12)
        lab.weighing.choose("T1")
        lab.weighing.type_mass(42)
        lab.samples.shelve(sample)
        lab.weighing.ask("dry", "T1")
        lab.weighing.type_mass(32)
        lab.weighing.cancel()
        return sample

    def serve(self, speed=40):
        """Over HTTP on loopback, with the pump running. Gives the address."""
        self.drive.speed = speed
        sockets, ready = listen("127.0.0.1", 0, self._stack), threading.Event()
        self.server = Server(self.app, ready.set, self.station.feed.close)
        thread = threading.Thread(target=self.server.run, args=(sockets,))
        self._stack.enter_context(self.station.running(failed=self.server.end))
        thread.start()
        self._stack.callback(thread.join)
        self._stack.callback(self.server.end)
        assert ready.wait(30)
        return f"http://127.0.0.1:{sockets[0].getsockname()[1]}"


@contextmanager
def virtual_station(folder, **options):
    with ExitStack() as stack:
        yield VirtualStation(stack, folder, **options)


class Client:
    """Calls the application in this process, as if from `address`. No socket is opened."""

    def __init__(self, app, address="127.0.0.1", host="127.0.0.1:8000"):
        self._transport = httpx.ASGITransport(app, client=(address, 50_000))
        self._base = f"http://{host}"

    async def send(self, method, path, **options):
        path = path if path.startswith("/") else f"/api/v1/{path}"
        async with httpx.AsyncClient(transport=self._transport, base_url=self._base) as client:
            return await client.request(method, path, **options)

    def request(self, method, path, **options):
        # In a thread of its own, since Playwright keeps a loop running in the main one.
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(asyncio.run, self.send(method, path, **options)).result()

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, /, **body):
        return self.request("POST", path, json=body)
