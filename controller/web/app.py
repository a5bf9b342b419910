"""The API and the screen's files, behind the guards."""

import logging
import pkgutil
from importlib import import_module
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.openapi.utils import get_openapi
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, Response
from starlette.routing import Router
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from controller.errors import RefusedError
from controller.web import api
from controller.web.access import PREFIX, AccessGuard
from controller.web.api.common import ViewRoute
from controller.web.changes import ActOnce
from controller.web.encoding import describe_results
from controller.web.guard import UNPROVED, RoleGuard, pin_needed
from controller.web.problems import problem
from controller.web.settings import WebSettings
from controller.web.station import Station
from firmware_bridge.balance import BalanceError
from phrases import say

STATIC = Path(__file__).parent / "static"
_log = logging.getLogger(__name__)


class _Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if not self.openapi_schema:
            documented = [route.documented(PREFIX) for route in routes()]
            document = get_openapi(title=self.title, version=self.version, routes=documented)
            describe_results(document["components"]["schemas"])
            self.openapi_schema = document
        return self.openapi_schema


def create_app(station: Station, settings: WebSettings) -> ASGIApp:
    # FastAPI's own documentation pages load from a CDN.
    app = _Api(title="casagrande", version=version("casagrande"), docs_url=None, redoc_url=None)
    app.state.station = station
    app.mount(PREFIX, Router(routes()))  # `include_router` would build each route a second time.
    for kind in (RefusedError, BalanceError):
        app.add_exception_handler(kind, _refused)
    app.exception_handler(RequestValidationError)(_unusable)
    app.exception_handler(HTTPException)(_not_served)
    app.add_exception_handler(Exception, _failed)
    app.add_route("/", _page, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.mount("/fonts", StaticFiles(directory=str(files("font_source_sans_pro") / "files")))
    guarded = AccessGuard(RoleGuard(ActOnce(app), station, routes()), settings)

    async def in_language(scope: Scope, receive: Receive, send: Send) -> None:
        await guarded({**scope, "language": station.language}, receive, send)

    return in_language


def routes() -> list[ViewRoute]:
    found = pkgutil.iter_modules(api.__path__, f"{api.__name__}.")
    modules = (import_module(each.name) for each in found)
    return [route for each in modules if hasattr(each, "router") for route in each.router.routes]


async def _page(_: Request) -> Response:
    return FileResponse(STATIC / "index.html")


async def _refused(request: Request, error: Exception) -> Response:
    assert isinstance(error, RefusedError | BalanceError)
    status = error.status if isinstance(error, RefusedError) else RefusedError.status
    # The code alone: a message may name a client's sample.
    _log.info("Refused %s %r: %s", request.method, request.scope["path"], error.code)
    if error.code == "name_needed" and (role := request.scope.get(UNPROVED)):
        return pin_needed(role)
    return problem(status, error.code, str(error))


async def _unusable(_: Request, error: RequestValidationError) -> Response:
    first = error.errors()[0]
    place = ".".join(map(str, first["loc"]))[:80]
    return problem(422, "bad_request", f"{place}: {first['msg']}. See /openapi.json.")


async def _not_served(_: Request, error: HTTPException) -> Response:
    code = {404: "no_such_route", 405: "wrong_method"}.get(error.status_code, "bad_request")
    response = problem(error.status_code, code, f"{error.detail}. See /openapi.json.")
    response.headers.update(error.headers or {})
    return response


async def _failed(_: Request, error: Exception) -> Response:
    message = say("That failed because of an error in the software. The log says more.")
    return problem(500, "internal", message)
