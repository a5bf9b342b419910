import os
import shutil

import pytest

from tests.controller.web.rig import MARKUP, Client, virtual_station


@pytest.fixture(scope="session")
def finished_records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    with virtual_station(folder) as station:
        station.finish_a_sample(name=MARKUP, project="Pont de l'Île " * 6, boring="B-1", depth_m=1)
    return folder


@pytest.fixture
def finished(finished_records, tmp_path):
    """The id of a finished one-point sample, which the rig then starts with."""
    shutil.copytree(finished_records, tmp_path, dirs_exist_ok=True)
    return 1


@pytest.fixture
def rig(tmp_path, request):
    if "finished" in request.fixturenames:
        request.getfixturevalue("finished")
    with virtual_station(tmp_path) as station:
        yield station


@pytest.fixture
def api(rig):
    return Client(rig.app)


@pytest.fixture(scope="module")
def browser():
    from tests.controller.web.browser import chromium, find_chromium

    if not find_chromium():
        reason = "the browser tests need Chromium on PATH (apt install chromium)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture
def address(rig):
    return rig.serve()


@pytest.fixture
def operator(browser, address, rig):
    """At the kiosk's screen. A script error, or a request to anywhere else, fails the test."""
    from tests.controller.web.browser import KIOSK, Operator

    with browser.new_context(viewport=KIOSK, has_touch=True) as context:
        fetched = []
        context.on("request", lambda request: fetched.append(request.url))
        person = Operator(context.new_page())
        person.page.goto(address)
        yield person
    assert person.errors == []
    own = (address, f"blob:{address}", "chrome")  # The last is the browser's PDF viewer.
    assert [url for url in fetched if not url.startswith(own)] == []
