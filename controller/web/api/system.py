"""The computer under the station: doctor, the support file, shutting down."""

from dataclasses import dataclass

from fastapi import Response

from controller.computer import Check, PowerAction
from controller.errors import RefusedError
from controller.exchange.document import save
from controller.web.api.common import Body, TheStation, new_router
from controller.web.disks import chosen_disk
from controller.web.station import Station
from phrases import say

router = new_router("system", prefix="/system")


@dataclass(frozen=True)
class Findings:
    passed: bool
    checks: list[Check]


@dataclass(frozen=True)
class SupportFile:
    path: str


class SupportOrder(Body, frozen=True):
    disk: str


class Switch(Body, frozen=True):
    action: PowerAction


@router.get("/doctor")
def doctor(station: TheStation) -> Findings:
    """As `casagrande doctor --json`, and how the automatic backup fares."""
    with station.rendering:  # It starts other programs, so many viewers must take turns.
        checks = station.host.computer.examine(station.balance.live)
    return Findings(all(check.status != "failed" for check in checks), checks)


@router.get("/support", response_class=Response)
def download_support(station: TheStation) -> Response:
    """The zip that `casagrande support` writes."""
    name, content = _support(station)
    headers = {"content-disposition": f'attachment; filename="{name}"'}
    return Response(content, media_type="application/zip", headers=headers)


@router.post("/support")
def save_support(station: TheStation, body: SupportOrder) -> SupportFile:
    """The same, saved to one of the disks in `/storage`."""
    disk = chosen_disk(body.disk, station.host.folders)
    name, content = _support(station)
    save(disk / name, content)
    return SupportFile(str(disk / name))


@router.post("/power", status_code=204)
def power(station: TheStation, body: Switch) -> None:
    """Shut the computer down, or restart it. Refused during a trial or a calibration."""
    with station.lab() as lab:  # Held, so that no run can begin meanwhile.
        if lab.runs.busy or lab.calibration.active:
            message = say("A trial or calibration is under way. Finish it first.")
            raise RefusedError("running", message)
        station.host.computer.switch(body.action)


def _support(station: Station) -> tuple[str, bytes]:
    with station.lab() as lab:
        now = lab.store.now().astimezone()
    with station.rendering:
        content = station.host.computer.support_bundle(station.balance.live)
    return f"casagrande-support-{now:%Y%m%d-%H%M%S}.zip", content
