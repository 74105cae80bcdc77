"""Convex hull prices with demand response: Ito, Takeda and Namerikawa."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.studies.hull.run import run
from rtpdesk.studies.hull.settings import Settings
from rtpdesk.studies.loads import CURVE_COLUMNS, incomplete_curves
from rtpdesk.studies.study import TIMELINE, Study, needs_rows


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and cost")
    yield from needs_rows(project, "loads", "add one with its demand")
    yield from incomplete_curves(project["loads"]) if settings.respond else ()


STUDY = Study(
    name="hull",
    label="Convex hull prices",
    question="Which price in each hour leaves the least uplift to pay, and how do the usual rules compare?",
    settings_type=Settings,
    uses={
        "units": ("count", "capacity_mw", "min_mw", "energy_cost", "no_load_cost", "startup_cost"),
        "blocks": ("unit", "mw", "cost"),
        "loads": ("mw", "curtailable_mw", "outage_cost", *CURVE_COLUMNS),
        **TIMELINE,
    },
    needs=_needs,
    solve=run,
)
