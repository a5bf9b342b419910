"""The settings that the screen can change. They are kept in the config file."""

import hashlib
import io
from dataclasses import dataclass
from typing import Literal

from fastapi import Response

from controller.atterberg import Method
from controller.errors import BadInputError, NotFoundError
from controller.exchange.document import save
from controller.exchange.settings import Paper
from controller.model import typed
from controller.web.api.common import Named, TheStation, new_router
from controller.web.api.uploads import Upload
from phrases import say
from phrases.languages import Language

Units = Literal["metric", "us"]

# Each setting's section and key in the config file.
_KEYS = {
    "name": ("report", "lab_name"),
    "address": ("report", "lab_address"),
    "device": ("report", "device"),
    "paper": ("report", "paper"),
    "report_language": ("report", "language"),
    "standard": ("lab", "standard"),
    "method": ("lab", "method"),
    "language": ("lab", "language"),
}

router = new_router("settings", prefix="/settings")


@dataclass(frozen=True)
class Settings:
    name: str
    address: str
    device: str
    has_logo: bool
    standard: str
    method: str
    language: str
    report_language: str | None  # None: the same as the screen's.
    units: Units
    paper: Paper


class Change(Named, frozen=True):
    """What is left out stays as it is."""

    name: str = ""
    address: str = ""
    device: str = ""
    standard: str = ""
    method: Method | None = None
    language: Language = "en"
    report_language: Language | None = None
    units: Units = "metric"
    paper: Paper = "letter"


@router.get("")
def settings(station: TheStation) -> Settings:
    with station.lab() as lab:
        report, standards = station.host.report, lab.setup.standards
        return Settings(
            name=report.lab_name,
            address=report.lab_address,
            device=report.device,
            has_logo=report.logo is not None,
            standard=standards.default.id,
            method=standards.method(standards.default, None),
            language=station.language,
            report_language=report.language,
            units="us" if report.depth_unit == "ft" else "metric",
            paper=report.paper,
        )


@router.patch("", status_code=204)
def change(station: TheStation, body: Change) -> None:
    """In force at once, journaled, and saved in the config file."""
    values = body.model_dump(exclude_unset=True)
    for key, title, longest in (
        ("name", say("The lab's name"), 120),
        ("address", say("The address"), 300),
        ("device", say("The device's number"), 80),
    ):
        if key in values:
            values[key] = typed.text(values[key], title, longest, lines=key == "address")
    with station.lab() as lab:
        standards = lab.setup.standards
    profile = standards.named(values.get("standard", standards.default.id))
    standards.method(profile, body.method)
    if "standard" in values and standards.default_method not in (None, *profile.methods):
        values.setdefault("method", None)
    changes: dict[str, dict[str, object]] = {"lab": {}, "report": {}}
    for name, (section, key) in _KEYS.items():
        if name in values:
            changes[section][key] = values[name]
    if "units" in values:
        changes["report"]["depth_unit"] = "ft" if body.units == "us" else "m"
    station.change_settings(changes, body.by)


@router.get("/logo", response_class=Response)
def logo(station: TheStation) -> Response:
    path = station.host.report.logo
    if path is None or not path.is_file():
        raise NotFoundError("no_such_logo", say("The lab has no logo."))
    return Response(_as_png(path.read_bytes()), media_type="image/png")


@router.put("/logo", status_code=204)
def set_logo(station: TheStation, body: Upload) -> None:
    """A PNG or JPEG. A copy is kept beside the config file."""
    config_file = station.host.config_file
    picture = _as_png(body.read(station, "logo")[1])
    name = f"logo-{hashlib.sha256(picture).hexdigest()[:8]}.png"
    config_file.path.parent.mkdir(parents=True, exist_ok=True)
    save(config_file.path.with_name(name), picture)
    station.change_settings({"report": {"logo": name}}, body.by)


@router.delete("/logo", status_code=204)
def remove_logo(station: TheStation, body: Named | None = None) -> None:
    station.change_settings({"report": {"logo": None}}, body.by if body else "")


def _as_png(content: bytes) -> bytes:
    from controller.exchange.logo import LogoError, read_logo

    try:
        upright = read_logo(io.BytesIO(content))
    except LogoError as error:
        message = say("That is not a PNG or JPEG picture of up to 25 million pixels. Use another.")
        raise BadInputError("bad_logo", message) from error
    upright.save(copy := io.BytesIO(), "PNG")
    return copy.getvalue()
