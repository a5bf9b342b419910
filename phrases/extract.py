"""`make catalogues`: bring each catalogue in line with the phrases in the source."""

import sys
from collections.abc import Iterator
from pathlib import Path

import yaml
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from phrases.languages import FOLDER, LANGUAGES

ROOT = Path(__file__).parents[1]
# One catalogue for each part, with the places whose phrases it holds. The first match counts.
PARTS = {
    "quality": (
        "controller/quality",
        "controller/lab/quality",
        "controller/lab/people",
        "controller/web/api/review.py",
        "controller/web/guard.py",
        "controller/exchange/pdf/quality",
        "controller/web/api/people.py",
        "controller/web/api/quality.py",
        "controller/web/roles.py",
        "controller/web/static/quality",
    ),
    "camera": (
        "calibration/camera.py",
        "controller/camera",
        "controller/exchange/pdf/closures.py",
        "controller/lab/journal/reel.py",
        "controller/records/pictures.py",
        "controller/lab/pictures",
        "controller/web/api/camera.py",
        "controller/web/static/camera",
        "firmware_bridge/camera",
    ),
    "standards": ("controller/atterberg",),
    "sheets": ("controller/exchange/sheets", "controller/exchange/worklist"),
    "reports": ("controller/exchange", "controller/model"),
    "drive": ("controller/drive",),
    "instruments": ("firmware_bridge",),
    "calibration": (
        "calibration",
        "controller/lab/device",
        "controller/web/static/device",
        "controller/web/api/device.py",
    ),
    "workflow": ("controller/lab",),
    "system": ("controller/system",),
    "screen": ("controller/web/static",),
    "station": ("controller", "phrases"),
}
_CALLS = {
    ".py": ("python", {"say": None, "plural": (1, 2)}),
    ".js": ("javascript", {"tr": None, "trPlural": (1, 2)}),
}
_HEADER = "# Model-made, and not yet checked by a native speaker."

Template = str | tuple[str, ...]


def templates_in(part: str) -> Iterator[tuple[Template, Path]]:
    for place in PARTS[part]:
        for path in sorted((*ROOT.glob(place), *ROOT.glob(f"{place}/**/*"))):
            if _part_of(path) == part:
                yield from ((template, path) for template in _templates(path))


def read_catalogue(language: str, part: str) -> Catalog:
    path = FOLDER / language / f"{part}.po"
    if not path.exists():
        return Catalog(locale=LANGUAGES[language].locale)
    with path.open("rb") as file:
        return read_po(file)


def write_catalogue(language: str, part: str, catalogue: Catalog) -> None:
    (FOLDER / language).mkdir(exist_ok=True)
    with (FOLDER / language / f"{part}.po").open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False)


def update(language: str, part: str) -> int:
    """Add new phrases, drop unused ones, and return how many lack a translation."""
    old = read_catalogue(language, part)
    new = Catalog(
        locale=LANGUAGES[language].locale,
        project="casagrande",
        header_comment=_HEADER,
        creation_date=old.creation_date,
        fuzzy=False,
        version="",
        msgid_bugs_address="none",
        last_translator="model-made",
        language_team="none",
    )
    new.mime_headers = [("Plural-Forms", "nplurals=2; plural=(n != 1);")]
    for template, path in templates_in(part):
        known = old.get(template)
        added = new.add(template, known.string if known else None)
        added.locations = [(str(path.relative_to(ROOT)), 0)]
        added.flags.discard("python-format")  # Babel takes "5 % of" for a placeholder.
    write_catalogue(language, part, new)
    return sum(not (each.string and all(each.string)) for each in new if each.id)


def _part_of(path: Path) -> str:
    return next(
        part
        for part, places in PARTS.items()
        if any(path.is_relative_to(ROOT / place) for place in places)
    )


def _templates(path: Path) -> Iterator[Template]:
    if path.suffix in _CALLS:
        method, keywords = _CALLS[path.suffix]
        yield from (found[1] for found in extract_from_file(method, path, keywords))
    elif path.suffix == ".yaml":  # In a profile, any text of several words.
        events = yaml.parse(path.read_bytes())
        texts = (event.value for event in events if isinstance(event, yaml.ScalarEvent))
        yield from (text for text in texts if " " in text)


def main(parts: list[str]) -> None:
    for part in parts or PARTS:
        for language in list(LANGUAGES)[1:]:
            if missing := update(language, part):
                print(f"{language}/{part}.po: {missing} to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
