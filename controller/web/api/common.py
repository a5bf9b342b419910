"""What the routes share."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, Field

from controller.web.encoding import ViewResponse
from controller.web.problems import PROBLEMS
from controller.web.station import Station

LARGEST_NUMBER = 2**31


def new_router(tag: str, prefix: str = "") -> APIRouter:
    """Its routes return plain views, which are sent in the lab's language."""
    return APIRouter(prefix=prefix, tags=[tag], route_class=ViewRoute)


class ViewRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        @functools.wraps(endpoint)
        def answer(**arguments: object) -> object:
            view = endpoint(**arguments)
            status = self.status_code or 200
            return (
                view if status == 204 or isinstance(view, Response) else ViewResponse(view, status)
            )

        is_async = inspect.iscoroutinefunction(endpoint)  # Those answer with no words.
        unmodelled: dict[str, Any] = options | {"response_model": None}
        super().__init__(path, endpoint if is_async else answer, **unmodelled)
        self._options = options

    def documented(self, prefix: str) -> APIRoute:
        """With models of its answers. They are slow to make, and only /openapi.json needs them."""
        options: dict[str, Any] = self._options | {"responses": PROBLEMS}
        return APIRoute(prefix + self.path, self.endpoint, **options)


async def _station(request: Request) -> Station:
    station: Station = request.app.state.station
    return station


TheStation = Annotated[Station, Depends(_station)]
Number = Annotated[int, Path(ge=1, le=LARGEST_NUMBER)]


class Body(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    pass


class Named(Body, frozen=True):
    by: str = ""
    # It is here for /openapi.json. The guard takes it out before any route sees it.
    pin: str = Field(default="", exclude=True, repr=False, description="Of the person in `by`")


class Explained(Named, frozen=True):
    """Routine work on the bench needs neither a name nor a reason. A correction needs both."""

    reason: str = ""
