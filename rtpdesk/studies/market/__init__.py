"""The day-ahead market: exact convex hull prices with ramps, reserve and a network."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.model.schema import LINES, STORAGE, UNITS
from rtpdesk.studies.loads import CURVE_COLUMNS, incomplete_curves
from rtpdesk.studies.market.run import COST, run
from rtpdesk.studies.market.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study, needs_cells, needs_rows


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and cost")
    yield from needs_rows(project, "loads", "add one with its demand")
    yield from incomplete_curves(project["loads"]) if settings.respond else ()
    for column in ("from_bus", "to_bus", "reactance"):
        yield from needs_cells(project["lines"], column, "for every line")
    for table in ("units", "loads", "storage") if project["lines"].size else ():
        yield from needs_cells(project[table], "bus", "as there are lines")
    if settings.chained and not settings.schedule:
        yield Fault("needs the schedule, from which the next day begins", "settings", "chained")


STUDY = Study(
    name="market",
    label="Day-ahead market",
    question="Which prices, by hour and bus, leave the least uplift when units have ramps and minimum times?",
    settings_type=Settings,
    uses={
        "units": tuple(
            name for name in UNITS.declared if name not in ("annual_cost", "energy_limit_mwh", "outage_rate")
        ),
        "blocks": ("unit", "mw", "cost"),
        "starts": ("unit", "after_hours", "cost"),
        "loads": (
            "bus",
            "mw",
            "curtailable_mw",
            "outage_cost",
            "daily_limit_mwh",
            "makeup",
            "makeup_mw",
            *CURVE_COLUMNS,
        ),
        "storage": tuple(STORAGE.declared),
        "lines": tuple(LINES.declared),
        "reserves": ("mw",),
        **TIMELINE,
    },
    needs=_needs,
    solve=run,
    bounded=COST,
)
