"""`casagrande serve`: the station."""

import gc
import logging
import secrets
import signal
import socket
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from controller.cli.assembly.config import Config, load_config, save_config
from controller.cli.assembly.log import logging_to
from controller.cli.assembly.places import config_file, data_folder
from controller.cli.options import ConfigOption, DataOption, JsonOption, SimOption
from controller.cli.output import ANSWER_IS_NO, CommandError, console, print_json
from controller.errors import RefusedError
from controller.web.settings import WebSettings

if TYPE_CHECKING:
    from controller.cli.assembly.rigs import Rig
    from controller.records.store import Store
    from controller.web.station import Station

app = typer.Typer()
_log = logging.getLogger(__name__)


@app.command()
def serve(
    host: Annotated[
        str | None,
        typer.Option(metavar="H", help="The address to listen on. Default: this computer only."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="Default: 8000. With 0, any free one."),
    ] = None,
    camera: Annotated[
        bool, typer.Option("--camera", help="With --sim: a simulated camera over the cup.")
    ] = False,
    config: ConfigOption = None,
    data: DataOption = None,
    sim: SimOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run the station: the panel, the touch screen and the HTTP API."""
    if camera and not sim:
        message = "--camera goes with --sim. A real camera is set up on the screen, under Device."
        raise CommandError("usage", message)
    settings = load_config(config, sim)
    web = settings.web.model_copy(
        update={
            "host": host or settings.web.host,
            "port": settings.web.port if port is None else port,
        }
    )
    # As Ctrl-C does, so that the drive is closed and a trial is recorded as interrupted.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with logging_to(data_folder(data, sim), stderr=True), suppress(KeyboardInterrupt):
            _serve(settings.model_copy(update={"web": web}), config, data, sim, camera, as_json)
    except ConnectionError as error:
        raise CommandError("simulator_lost", str(error), ANSWER_IS_NO) from error
    finally:
        signal.signal(signal.SIGTERM, before)


def _serve(
    config: Config,
    config_path: Path | None,
    data: Path | None,
    sim: bool,
    camera: bool,
    as_json: bool,
) -> None:
    from controller.cli.assembly.lab import open_records
    from controller.cli.assembly.rigs import open_rig
    from controller.system.notify import Notifier
    from controller.web.access import is_loopback

    web, notifier = config.web, Notifier()
    if not is_loopback(web.host) and not web.token:
        line = f"web: {{token: {secrets.token_hex(16)}}}"
        problem = f"On {web.host} other computers can reach the station, so it needs a token."
        remedy = f"Add this to {config_file(config_path, sim)}: {line}"
        raise CommandError("token_needed", f"{problem} {remedy}")
    with ExitStack() as stack:
        gc.disable()  # What the start makes lasts to the end: searching it for garbage is wasted.
        stack.callback(gc.enable)
        store = stack.enter_context(open_records(data, sim))
        with ThreadPoolExecutor(1) as pool:  # The rig's processes take a while to start.
            pool.submit(_import_the_web)
            rig = stack.enter_context(open_rig(config, sim=sim, data_folder=store.path.parent))
        station = _assemble(config, config_path, store, rig, camera, notifier.alive, stack)
        from controller.web.app import create_app
        from controller.web.server import Server, listen, listen_securely

        try:
            sockets, https = listen(web.host, web.port, stack), None
            if web.certificate and web.key:
                https = listen_securely(web.host, web.https_port, web.certificate, web.key, stack)
        except RefusedError as error:
            raise CommandError(error.code, str(error)) from error

        def ready() -> None:
            gc.freeze()
            gc.enable()
            _announce(web, sockets[-1], https.socket if https else None, sim, as_json)
            notifier.ready()
            _log.info(
                "casagrande %s started, port %d",
                version("casagrande"),
                sockets[-1].getsockname()[1],
            )
            stack.callback(_log.info, "The station has ended")

        server = Server(create_app(station, web), ready, station.feed.close, https)
        with station.running(failed=server.end):
            server.run(sockets)


def _import_the_web() -> None:
    from controller.web import app, server  # noqa: F401

    app.routes()


def _assemble(
    config: Config,
    config_path: Path | None,
    store: "Store",
    rig: "Rig",
    camera: bool,
    alive: Callable[[], None],
    stack: ExitStack,
) -> "Station":
    from controller.cli.assembly.camera import fit_simulated_camera, open_camera
    from controller.cli.assembly.instruments import instruments
    from controller.cli.assembly.settings import ConfigFile
    from controller.lab.lab import Lab
    from controller.lab.weighing.balance import StationBalance
    from controller.system.clock import set_date
    from controller.system.computer import StationComputer
    from controller.system.sticks import AutoBackup
    from controller.web.disks import disks
    from controller.web.host import Host
    from controller.web.station import Station

    sim = store.simulated
    file, folder = ConfigFile(config_path, sim, store), store.path.parent
    setup = file.setup(config)
    wired = config.balance.model_copy(update={"port": rig.balance_port})
    balance = stack.enter_context(StationBalance(wired, partial(_save_balance, config_path, sim)))
    lab = Lab(
        store,
        rig.drive,
        setup,
        instruments(config, config_path, sim, balance.stable_mass, rig.world),
        stack.enter_context(open_camera(config, rig.world, camera)),
    )
    if rig.world and camera:
        fit_simulated_camera(lab, rig.world)
    folders, bench = config.web.folders, None
    if rig.world:
        from controller.cli.commands.serve.simulated_bench import Bench, simulated_stick

        folders, bench = (simulated_stick(folder), *folders), Bench(rig.world, balance)
    # Simulated records never go to a real stick by themselves.
    backups = AutoBackup(lambda: map(str, folders) if sim else disks(folders))
    computer = StationComputer(
        file.path, folder, config.gpio.chip, sim, backups if config.web.auto_backup else None
    )
    host = Host(config.report, file, computer, folders, bench, None if sim else set_date, alive)
    station = Station(lab, rig.drive, balance, host)
    if computer.backups:
        stack.enter_context(backups.running(station.lab))
    return station


def _save_balance(config_path: Path | None, sim: bool, values: Mapping[str, object]) -> None:
    # The simulated balance has a new port each time.
    kept = {key: value for key, value in values.items() if not (sim and key == "port")}
    try:
        save_config(config_path, sim, "balance", kept)
    except CommandError as error:
        raise RefusedError(error.code, str(error)) from error


def _announce(
    web: WebSettings, own: socket.socket, secure: socket.socket | None, sim: bool, as_json: bool
) -> None:
    from controller.web.access import is_loopback

    host, port = own.getsockname()[:2]
    url = f"http://{_in_url(host if is_loopback(host) else '127.0.0.1')}:{port}/"
    out = console(as_json)
    out.print(f"The {'simulated ' * sim}station is at {url}", style="bold", soft_wrap=True)
    name = _in_url(f"{socket.gethostname()}.local" if web.host in ("0.0.0.0", "::") else web.host)
    https_url = f"https://{name}:{secure.getsockname()[1]}/" if secure else None
    if not is_loopback(web.host):
        elsewhere = f"http://{name}:{port}/?token=TOKEN"
        out.print(f"Others can watch at {elsewhere}, with web.token.", soft_wrap=True)
    if https_url:
        out.print(f"A checker can sign at {https_url}?token=TOKEN", soft_wrap=True)
    out.print("Ctrl-C ends it.")
    if as_json:
        print_json({"url": url, "https_url": https_url, "simulated": sim})
        print(end="", flush=True)


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
