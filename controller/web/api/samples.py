"""Samples: finding them, judging their trials, correcting and signing them."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import Query
from pydantic import Field, StrictBool, StrictFloat, StrictInt

from controller.lab.journal.model import SampleState
from controller.lab.journal.reasons import Cause, Reason, coded
from controller.lab.samples.names import read_run
from controller.lab.samples.worklist import Queued
from controller.lab.screen.views import SampleView
from controller.model.details import Value
from controller.model.record import MassName
from controller.records.catalogue import Catalogue, Column, Page
from controller.web.api.common import (
    LARGEST_NUMBER,
    Body,
    Explained,
    Number,
    TheStation,
    new_router,
)

router = new_router("samples", prefix="/samples")

Fields = dict[str, str | StrictBool | StrictFloat | None]


class Search(Body, frozen=True):
    text: str = Field(default="", max_length=200)
    project: str | None = None
    boring: str | None = None
    state: SampleState | None = None
    sort: Column = "id"
    descending: bool = True

    def page(self, catalogue: Catalogue, limit: int, offset: int = 0) -> Page:
        exact = self.model_dump(include={"project", "boring", "state", "sort", "descending"})
        return catalogue.search(self.text, **exact, limit=limit, offset=offset)


class PagedSearch(Search, frozen=True):
    limit: int = Field(default=50, ge=1, le=500)
    offset: int = Field(default=0, ge=0)


class Reasoned(Explained, frozen=True):
    cause: Cause | None = Field(default=None, description="A usual reason, in place of its words")

    @property
    def why(self) -> Reason:
        return coded(self.cause) if self.cause else self.reason


class Displacing(Body, frozen=True):
    owing: bool = Field(
        default=False,
        description="If a sample must leave the bench at its plastic limit, that stays owed",
    )


class Opening(Displacing, frozen=True):
    fields: Fields = Field(default_factory=dict)


class Resuming(Reasoned, Displacing, frozen=True):
    pass


class Run(Body, frozen=True):
    fields: Fields = Field(default_factory=dict)
    text: str = Field(description="Such as: B-1, S-1 to S-8")


class Edit(Reasoned, frozen=True):
    fields: Fields


class Acceptance(Body, frozen=True):
    blows: StrictInt | None = None


class CountCorrection(Reasoned, frozen=True):
    blows: StrictInt


class MassCorrection(Reasoned, frozen=True):
    mass: MassName
    grams: str | StrictFloat
    keep: bool = False


class Declaration(Reasoned, frozen=True):
    limit: Literal["LL", "PL"]
    declared: bool = True


class PlasticPlan(Reasoned, frozen=True):
    plan: Literal["later", "waived"]


class Relabelling(Reasoned, frozen=True):
    label: str


@dataclass(frozen=True)
class Opened:
    id: int


@dataclass(frozen=True)
class Suggestions:
    fields: dict[str, Value]
    projects: list[str]
    recent: dict[str, list[str]]


@router.get("")
def search(station: TheStation, wanted: Annotated[PagedSearch, Query()]) -> Page:
    """Newest first, unless `sort` says otherwise."""
    with station.lab() as lab:
        return wanted.page(lab.store.catalogue, wanted.limit, wanted.offset)


@router.get("/suggestions")
def suggestions(station: TheStation) -> Suggestions:
    """What to offer for a new sample, and the latest projects."""
    with station.lab() as lab:
        samples, projects = lab.samples, lab.store.catalogue.projects()
        return Suggestions(samples.suggested_fields(), projects, samples.recent_values())


@router.post("", status_code=201)
def open_sample(station: TheStation, body: Opening | None = None) -> Opened:
    """Put a new sample on the bench."""
    body = body or Opening()
    with station.lab() as lab:
        return Opened(lab.samples.open(body.fields, owing=body.owing))


@router.post("/run")
def queue_run(station: TheStation, body: Run) -> Queued:
    """Add a run of samples to the worklist. They share the fields."""
    rows = [body.fields | row for row in read_run(body.text)]
    with station.lab() as lab:
        return lab.samples.queue(rows)


@router.get("/{sample}")
def show(
    station: TheStation,
    sample: Number,
    revision: Annotated[int | None, Query(ge=1, le=LARGEST_NUMBER)] = None,
) -> SampleView:
    """The latest revision, or an earlier one as it was signed."""
    with station.lab() as lab:
        return lab.samples.view(sample, revision)


@router.patch("/{sample}", status_code=204)
def edit(station: TheStation, sample: Number, body: Edit) -> None:
    with station.lab() as lab:
        lab.samples.edit(sample, body.fields, body.by, body.why)


@router.post("/{sample}/shelve", status_code=204)
def shelve(station: TheStation, sample: Number) -> None:
    """Take it off the bench. Its cans go into the oven."""
    with station.lab() as lab:
        lab.samples.shelve(sample)


@router.post("/{sample}/set-aside", status_code=204)
def set_aside(station: TheStation, sample: Number) -> None:
    """Take it off the bench unfinished. It comes back at the same step."""
    with station.lab() as lab:
        lab.samples.set_aside(sample)


@router.post("/{sample}/cure", status_code=204)
def begin_cure(station: TheStation, sample: Number) -> None:
    """A waiting sample has just been mixed. Its cure is timed until it goes on the bench."""
    with station.lab() as lab:
        lab.samples.begin_cure(sample)


@router.post("/{sample}/begin", status_code=204)
def begin(station: TheStation, sample: Number) -> None:
    """Put a waiting sample on the bench. One that was there is set aside."""
    with station.lab() as lab:
        lab.samples.resume(sample)


@router.post("/{sample}/cancel", status_code=204)
def cancel(station: TheStation, sample: Number, body: Reasoned) -> None:
    """Give up a sample that was never signed. `resume` takes that back."""
    with station.lab() as lab:
        lab.samples.cancel(sample, body.why, body.by)


@router.post("/{sample}/plastic-limit", status_code=204)
def plan_plastic_limit(station: TheStation, sample: Number, body: PlasticPlan) -> None:
    """Leave it for later, when it stays owed, or say that none is needed."""
    with station.lab() as lab:
        lab.samples.plan_plastic_limit(sample, body.plan, body.by, body.why)


@router.post("/{sample}/resume", status_code=204)
def resume(station: TheStation, sample: Number, body: Resuming) -> None:
    """Put it back on the bench."""
    with station.lab() as lab:
        lab.samples.resume(sample, body.by, body.why, owing=body.owing)


@router.post("/{sample}/nonplastic", status_code=204)
def declare_nonplastic(station: TheStation, sample: Number, body: Declaration) -> None:
    with station.lab() as lab:
        lab.samples.declare_nonplastic(sample, body.limit, body.declared, body.by, body.why)


@router.post("/{sample}/trials/{trial}/accept", status_code=204)
def accept_trial(station: TheStation, sample: Number, trial: Number, body: Acceptance) -> None:
    """After a doubtful STOP, `blows` says which blow closed the groove."""
    with station.lab() as lab:
        lab.samples.accept_trial(sample, trial, body.blows)


@router.post("/{sample}/trials/{trial}/correct", status_code=204)
def correct_count(
    station: TheStation, sample: Number, trial: Number, body: CountCorrection
) -> None:
    with station.lab() as lab:
        lab.samples.correct_count(sample, trial, body.blows, body.by, body.why)


@router.post("/{sample}/trials/{trial}/reject", status_code=204)
def reject_trial(station: TheStation, sample: Number, trial: Number, body: Reasoned) -> None:
    with station.lab() as lab:
        lab.samples.reject_trial(sample, trial, body.why, body.by)


@router.post("/{sample}/trials/{trial}/reinstate", status_code=204)
def reinstate_trial(station: TheStation, sample: Number, trial: Number, body: Reasoned) -> None:
    with station.lab() as lab:
        lab.samples.reinstate_trial(sample, trial, body.by, body.why)


@router.post("/{sample}/cans/{can}/correct", status_code=204)
def correct_mass(station: TheStation, sample: Number, can: Number, body: MassCorrection) -> None:
    """`can` is its number among the sample's cans, not its label.

    A mass that gives an unlikely water content is refused as `mass_unlikely`, unless `keep` is set.
    """
    with station.lab() as lab:
        lab.samples.correct_mass(
            sample, can, body.mass, body.grams, body.by, body.why, keep=body.keep
        )


@router.post("/{sample}/cans/{can}/relabel", status_code=204)
def relabel_can(station: TheStation, sample: Number, can: Number, body: Relabelling) -> None:
    """The soil is in the can `label`. The wet and dry masses stay, with that can's tare."""
    with station.lab() as lab:
        lab.samples.relabel_can(sample, can, body.label, body.by, body.why)


@router.post("/{sample}/cans/{can}/discard", status_code=204)
def discard_can(station: TheStation, sample: Number, can: Number, body: Reasoned) -> None:
    with station.lab() as lab:
        lab.samples.discard_can(sample, can, body.why, body.by)
