"""The groups and contingencies of a project, and what it lacks of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.columns import number_list
from rtpdesk.model.faults import Fault, InputError, NoSolutionError, cell_fault
from rtpdesk.model.formatting import counted, listing
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline, build_timeline
from rtpdesk.solvers.contracts.market import Groups, Market
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.availability.fleet import assess
from rtpdesk.studies.interruptible.settings import Settings
from rtpdesk.studies.loads import incomplete_curves, read_curves, rows_with_curves
from rtpdesk.studies.study import needs_cells, needs_rows

# Below this the first MWh is worth 500 million times the reference price, and prices drown in the rounding of welfare.
LEAST_EXPONENTIAL_ELASTICITY = 0.05


@dataclass(frozen=True, eq=False)
class Inputs:
    market: Market
    groups: list[str]
    contingencies: list[str]
    warnings: list[str]


def needs(project: Project, settings: Settings) -> Iterator[Fault]:
    loads = project["loads"]
    yield from needs_rows(project, "loads", "add one with a demand curve")
    faults = list(incomplete_curves(loads))
    yield from faults
    if not faults and not rows_with_curves(loads):
        yield from needs_cells(loads, "curve", "to make the load a customer group")
    for row, (curve, elasticity) in enumerate(zip(loads["curve"], loads.numbers("elasticity"), strict=True)):
        if curve == "isoelastic" and elasticity <= 1:
            yield cell_fault(loads, row, "elasticity", "must be above 1 for this curve, or utility is infinite")
        if curve == "exponential" and elasticity < LEAST_EXPONENTIAL_ELASTICITY:
            rule = f"must be at least {LEAST_EXPONENTIAL_ELASTICITY} for this curve, or utility is all but infinite"
            yield cell_fault(loads, row, "elasticity", rule)
    if not project["units"].size:
        yield from needs_rows(project, "contingencies", "add the states of supply, or units with outage rates")
    for column in ("probability", "supply_mw"):
        yield from needs_cells(project["contingencies"], column, "for this study")
    shifts, chances = number_list(settings.shifts), number_list(settings.shift_probabilities)
    if len(shifts) != len(chances) or (chances and abs(sum(chances) - 1) > 1e-6):
        found = f"found {len(chances)} that sum to {sum(chances):.9g}"
        yield Fault(
            f"must list {counted(len(shifts), 'chance')} that sum to 1; {found}", "settings", "shift_probabilities"
        )


def read_inputs(project: Project, settings: Settings, progress: Progress) -> Inputs:
    timeline, table, warnings = build_timeline(project, settings.days), project["contingencies"], []
    if not table.size:
        table = assess(project, timeline, settings, progress).contingencies()
        warnings.append("There are no contingencies, so they were derived from the units' best availability staircase.")
    elif project["units"].size:
        warnings.append("Supply comes from the contingencies, so the units and the staircase settings are not used.")
    shifts, chances = (
        np.array(number_list(settings.shifts) or [0.0]),
        np.array(number_list(settings.shift_probabilities) or [1.0]),
    )
    names = [
        name + f", demand +{100 * shift:g}%" * (len(shifts) > 1) for name in table.texts("name") for shift in shifts
    ]
    probability = np.outer(table.numbers("probability"), chances).ravel()
    supply_mw, fuel_cost = (
        np.repeat(table.numbers("supply_mw"), len(shifts)),
        np.repeat(table.numbers("energy_cost", settings.fuel_cost), len(shifts)),
    )
    if not probability @ supply_mw:
        raise NoSolutionError("No contingency has any supply, so there is nothing to sell. Enter their supply in MW.")
    groups, group_names = _groups(project["loads"], timeline, settings, float(supply_mw.max()), warnings)
    shift = (table.numbers("demand_shift")[:, None] + shifts).ravel()
    return Inputs(
        Market(groups, probability / probability.sum(), supply_mw, fuel_cost, shift), group_names, names, warnings
    )


def _groups(
    loads: Table, timeline: Timeline, settings: Settings, supply_mw: float, warnings: list[str]
) -> tuple[Groups, list[str]]:
    names, peak = loads.texts("name"), int(timeline.total(loads["mw"]).argmax())

    def typical(column: str) -> Floats:
        if settings.demand == "peak":
            return timeline.summarised(loads[column], lambda series: series[peak], blank=0.0)
        return timeline.summarised(loads[column], timeline.average, blank=0.0)

    mw, curved = typical("mw"), rows_with_curves(loads)
    rows = [row for row in curved if mw[row] > 0]
    if not rows:
        raise InputError([cell_fault(loads, curved[0], "mw", "must be above 0 for some load with a demand curve")])
    if left_out := [f'row {row + 1} "{names[row]}"' for row in sorted(set(range(loads.size)) - set(rows))]:
        warnings.append(
            f"These loads have no demand curve (curve) or no demand, and are left out: {listing(left_out)}."
        )
    if any(isinstance(loads[column][row], str) for row in rows for column in ("mw", "outage_cost")):
        when = f"the system peak, {timeline.place(peak)}" if settings.demand == "peak" else "their average"
        warnings.append(f"Profiles are taken at {when}.")
    most = 1e3 * (1 + supply_mw / mw[rows])
    groups = Groups(
        mw[rows], read_curves(loads, rows), typical("outage_cost")[rows], loads.numbers("outage_cost_rise")[rows], most
    )
    return groups, [names[row] for row in rows]
