"""Rules that tie one cell to another. Each passes over cells that are at fault in themselves."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.columns import Cell
from rtpdesk.model.faults import Fault, cell_fault, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table

# Steps copied from a printed table may miss the capacity by their rounding. The last one makes that up.
STEP_ROUNDING = 1e-3


def rows_by_unit(table: Table) -> dict[Cell, list[int]]:
    rows = defaultdict(list)
    for row, unit in enumerate(table["unit"]):
        rows[unit].append(row)
    return dict(rows)


def _values(project: Project, cell: Cell) -> Floats:
    """What a number-or-profile cell stands for; NaN, which fails every comparison, if that is unknown."""
    profiles = project["profiles"]
    if isinstance(cell, str) and cell in profiles.own_columns and profiles.size:
        return profiles.numbers(cell)
    return np.array([cell if isinstance(cell, float) else np.nan])


def _minimum_within_capacity(project: Project, units: Table) -> Iterator[Fault]:
    capacity = units.numbers("capacity_mw")
    for row in np.flatnonzero((units.numbers("min_mw") > capacity) & (capacity >= 0)):
        yield cell_fault(units, int(row), "min_mw", f"must be at most the capacity, {capacity[row]:.12g} MW")


def _steps_rise(project: Project, blocks: Table) -> Iterator[Fault]:
    cost = blocks.numbers("cost")
    for rows in rows_by_unit(blocks).values():
        for before, row in pairwise(rows):
            if cost[row] < cost[before]:
                yield cell_fault(blocks, row, "cost", f"must be at least that of the step before, {cost[before]:.12g}")


def _steps_reach_capacity(project: Project, blocks: Table) -> Iterator[Fault]:
    size = blocks.numbers("mw")
    capacities = dict(zip(project["units"]["name"], project["units"]["capacity_mw"], strict=True))
    for unit, rows in rows_by_unit(blocks).items():
        total, capacity = size[rows].sum(), _values(project, capacities.get(unit)).max()
        if total < capacity * (1 - STEP_ROUNDING):
            message = f"the unit's steps must add up to its capacity, {capacity:.12g} MW; they add up to {total:.10g}"
            yield Fault(message, blocks.name, "mw", rows[-1], blocks.row_name(rows[-1]))


def _curtailable_within_demand(project: Project, loads: Table) -> Iterator[Fault]:
    for row, (part, whole) in enumerate(zip(loads["curtailable_mw"], loads["mw"], strict=True)):
        if part is None:
            continue
        curtailable, demand = np.broadcast_arrays(_values(project, part), _values(project, whole))
        over = np.flatnonzero((curtailable > demand) & (demand >= 0))
        if over.size:
            when = f' in period "{project["profiles"].row_name(int(over[0]))}"' if demand.size > 1 else ""
            yield cell_fault(loads, row, "curtailable_mw", f"must be at most the demand, {demand[over[0]]:g} MW{when}")


def _periods_all_named(project: Project, profiles: Table) -> Iterator[Fault]:
    for column in ("day", "period"):
        if profiles.has_data(column) and None in profiles[column]:
            rows = (row for row, cell in enumerate(profiles[column]) if cell is None)
            yield from (cell_fault(profiles, row, column, "must be filled in, as other rows are") for row in rows)


def _days_spelt_one_way(project: Project, profiles: Table) -> Iterator[Fault]:
    """A stray capital or full stop would split a day in two."""
    first: dict[str, Cell] = {}
    for day in filter(None, dict.fromkeys(profiles["day"])):
        key = " ".join(unicodedata.normalize("NFKC", str(day)).casefold().split()).strip(".,;:\ufffd")
        if first.setdefault(key, day) != day:
            yield cell_fault(
                profiles, profiles["day"].index(day), "day", f'must be spelt "{first[key]}", or differ more'
            )


def _days_have_profiles(project: Project, days: Table) -> Iterator[Fault]:
    profiles = project["profiles"]
    known = {str(day) for day in set(profiles["day"]) if day is not None}
    if not profiles.size or (not known and days.size == 1):
        return
    for row, day in enumerate(days["day"]):
        if day is not None and day not in known:
            yield cell_fault(days, row, "day", "must be a day of the profiles", nearest(str(day), known))


def _probabilities_sum_to_one(project: Project, contingencies: Table) -> Iterator[Fault]:
    total, last = contingencies.numbers("probability").sum(), contingencies.size - 1
    if abs(total - 1) > 1e-6:
        message = f"the probabilities must sum to 1; they sum to {total:.9g}"
        yield Fault(message, contingencies.name, "probability", last, contingencies.row_name(last))


def _tiers_are_in_order(project: Project, menu: Table) -> Iterator[Fault]:
    often, relief = menu.numbers("interruptions_per_year"), menu.numbers("relief_mw")
    for rarer, row in pairwise(np.argsort(often, kind="stable").tolist()):
        other = f'"{menu.row_name(rarer)}"'
        if often[row] == often[rarer]:
            yield cell_fault(menu, row, "interruptions_per_year", f"must differ from that of {other}")
        elif relief[row] > relief[rarer] and often[row] > often[rarer] > 0:
            rule = f"must be at most the {relief[rarer]:.12g} MW of {other}, which is wanted less often"
            yield cell_fault(menu, row, "relief_mw", rule)


def _lines_join_two_buses(project: Project, lines: Table) -> Iterator[Fault]:
    for row, (start, end, reactance) in enumerate(
        zip(lines["from_bus"], lines["to_bus"], lines["reactance"], strict=True)
    ):
        if end is not None and start == end:
            yield cell_fault(lines, row, "to_bus", "must differ from the bus that the line leaves")
        if reactance == 0:
            yield cell_fault(lines, row, "reactance", "must not be zero")


def _initial_state_within_limits(project: Project, units: Table) -> Iterator[Fault]:
    hours, mw = units.numbers("initial_hours", -np.inf), units.numbers("initial_mw")
    least, most = units.numbers("min_mw"), units.numbers("capacity_mw")
    for row in np.flatnonzero((hours > 0) & ((mw < least - 1e-6) | (mw > most + 1e-6))).tolist():
        yield cell_fault(
            units, row, "initial_mw", "must lie between the unit's minimum and its capacity, as it begins on"
        )
    for row in np.flatnonzero((hours <= 0) & (mw > 0)).tolist():
        yield cell_fault(units, row, "initial_mw", "must be 0 or blank, as the unit begins off")
    for row in np.flatnonzero(
        (hours <= 0) & (units.numbers("must_run") > 0) & (-hours < units.numbers("min_down_hours"))
    ).tolist():
        yield cell_fault(
            units, row, "initial_hours", "must let the unit start, as it must run and has a minimum down time"
        )


def _starts_rise(project: Project, starts: Table) -> Iterator[Fault]:
    after, cost = starts.numbers("after_hours"), starts.numbers("cost")
    for rows in rows_by_unit(starts).values():
        for sooner, row in pairwise(sorted(rows, key=after.__getitem__)):
            if cost[row] < cost[sooner]:
                yield cell_fault(starts, row, "cost", f"must be at least that of a sooner start, {cost[sooner]:.12g}")


RULES: dict[str, tuple[Callable[[Project, Table], Iterator[Fault]], ...]] = {
    "units": (_minimum_within_capacity, _initial_state_within_limits),
    "starts": (_starts_rise,),
    "lines": (_lines_join_two_buses,),
    "blocks": (_steps_rise, _steps_reach_capacity),
    "loads": (_curtailable_within_demand,),
    "profiles": (_periods_all_named, _days_spelt_one_way),
    "days": (_days_have_profiles,),
    "contingencies": (_probabilities_sum_to_one,),
    "menu": (_tiers_are_in_order,),
}
