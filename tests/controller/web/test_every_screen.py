"""The tour of every screen: all is translated, within everybody's reach, and not clipped."""

import re
from pprint import pformat

import pytest

from controller.drive import faults
from phrases import extract, languages, sentences
from tests.controller.web.rig import Client
from tests.controller.web.tour import Tour

# A made-up language: English with none of its own letters. Parameters keep their names.
_LETTERS = "àƀçðéƒĝĥîĵķĺɱñöþɋŕšţûʋŵẋýž"
_MADE_UP = str.maketrans("abcdefghijklmnopqrstuvwxyz", _LETTERS)
_PARAMETER = re.compile(r"(\{[^}]*\})")
# What is the same in any language: the panel's buttons, units, symbols, formats and names.
UNTRANSLATED = re.compile(
    r"""START|STOP|casagrande|\b(mm|mL|ft|min|USCS|AASHTO|AGS4|DIGGS|CSV|JSON|[CMS][CHIL])\b
    |English|Español|Português|usb-stick|UTC|Mettler.*|mt-sics|simulated|Technician\ A|/\S+""",
    re.VERBOSE,
)
TEXTS = """() => [
  ...document.querySelectorAll("#station *:not(code, [translate=no], [translate=no] *)"),
].flatMap((element) => [
  ...[...element.childNodes].map((node) => node.data),
  ...["aria-label", "title", "alt", "placeholder"].map((name) => element.getAttribute(name)),
]).filter(Boolean)"""
SHOW = """async ([title, text]) => {
  const { state, redraw } = await import("/static/state.js");
  Object.assign(state.bench.step, { title, text });
  redraw();
}"""


def made_up(english):
    parts = _PARAMETER.split(english)
    parts[::2] = (part.lower().translate(_MADE_UP) for part in parts[::2])
    return "".join(parts)


@pytest.fixture
def made_up_language(monkeypatch):
    """It has just the phrases that a translator would be given."""
    words = {}
    for part in extract.PARTS:
        for template, _ in extract.templates_in(part):
            if isinstance(template, str):
                words.setdefault(template, made_up(template))
            else:
                words[template[0]] = tuple(map(made_up, template))
    monkeypatch.setitem(languages.LANGUAGES, "eo", languages.Conventions("Ẋ", "eo"))
    for module in ("phrases.languages", "controller.web.api.bench"):
        monkeypatch.setattr(f"{module}.catalogue", lambda *_: words)
    return "eo"


def tour(rig, operator, language):
    rig.drive.speed = 1
    assert Client(rig.app).request("PATCH", "settings", json={"language": language}).is_success
    operator.page.wait_for_selector(f"html[lang={language}] main *")
    return Tour(rig, operator, language)


@pytest.mark.long
def test_no_screen_has_untranslated_text_or_a_barrier(made_up_language, rig, operator):
    standards = (re.escape(each.name) for each in rig.lab.setup.standards.profiles.values())
    names = "|".join(sorted(standards, reverse=True))
    english, barriers = {}, {}
    for screen in tour(rig, operator, made_up_language):
        for text in operator.page.evaluate(TEXTS):
            if re.search("[A-Za-z]{2}", UNTRANSLATED.sub("", re.sub(names, "", text))):
                english.setdefault(text, screen)
        barriers |= dict.fromkeys(operator.barriers(), screen)
    assert not english | barriers, pformat(english | barriers)


@pytest.mark.long
def test_nothing_is_clipped_on_the_kiosk_in_spanish(rig, operator):
    """Spanish runs longest. bench_screens takes every language at every size."""
    clipped = {screen: operator.faults_of_layout() for screen in tour(rig, operator, "es")}
    assert not any(clipped.values()), pformat([each for each in clipped.items() if each[1]])


@pytest.mark.parametrize("language", ["es", "pt"])
def test_every_fault_fits_the_kiosk(rig, operator, language):
    tour(rig, operator, language)
    rig.pass_height_check()  # On a new build, this short fault has a second button.
    rig.world.inject("emergency_stop")
    operator.page.wait_for_selector(".step.fault")
    for fault in (each for each in vars(faults).values() if isinstance(each, faults.Fault)):
        words = (fault.symptom, sentences(fault.cause, fault.remedy))
        operator.page.evaluate(SHOW, [languages.translate(each, language) for each in words])
        operator.finds_no_fault_of_layout()
