"""The fleet and the demand of a project."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline, build_timeline, timeline_warnings
from rtpdesk.solvers.hull.clearing import Demand
from rtpdesk.solvers.hull.fleet import Fleet
from rtpdesk.studies.hull.settings import Settings
from rtpdesk.studies.loads import curtailable_cells, read_curves, responding_rows
from rtpdesk.studies.result import picked
from rtpdesk.studies.units import cost_steps


@dataclass(frozen=True, eq=False)
class Inputs:
    timeline: Timeline
    units: list[str]
    fleet: Fleet
    demand: Demand
    warnings: list[str]


def read_inputs(project: Project, settings: Settings) -> Inputs:
    timeline, units = build_timeline(project, settings.days), project["units"]
    sizes, costs = zip(*cost_steps(project, timeline), strict=True)
    owner, minimum = (
        np.repeat(np.arange(units.size), [each.shape[1] for each in sizes]),
        timeline.values(units, "min_mw"),
    )
    runs = minimum <= timeline.values(units, "capacity_mw")
    fixed = units.numbers("startup_cost") / timeline.hours[:, None] + units.numbers("no_load_cost")
    fleet = Fleet(
        units.numbers("count"), minimum * runs, fixed, owner, np.hstack(sizes) * runs[:, owner], np.hstack(costs)
    )
    rows, warnings = responding_rows(project["loads"], settings.respond)
    if idle := picked(units.texts("name"), np.logical_not(runs.all(axis=0))):
        warnings.append(f"A unit cannot run in a period when its capacity is below its minimum: {listing(idle)}.")
    warnings += timeline_warnings(project, timeline)
    return Inputs(timeline, units.texts("name"), fleet, _demand(project, timeline, rows, settings), warnings)


def _demand(project: Project, timeline: Timeline, curved: list[int], settings: Settings) -> Demand:
    loads = project["loads"]
    plain = sorted(set(range(loads.size)) - set(curved))
    shedding = [row for row in plain if loads["outage_cost"][row] is not None]
    parts = curtailable_cells(loads)
    # Equation (14): one draw for each period.
    noise = np.maximum(1 + settings.noise * np.random.default_rng(int(settings.seed)).standard_normal(len(timeline)), 0)
    return Demand(
        timeline.total(loads["mw"][row] for row in plain),
        timeline.stacked([parts[row] for row in shedding]),
        timeline.stacked([loads["outage_cost"][row] for row in shedding]),
        timeline.stacked([loads["mw"][row] for row in curved]) * noise[:, None],
        read_curves(loads, curved),
    )
