"""The loads and the relief target of a project, and what it lacks of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.columns import Cell
from rtpdesk.model.faults import Fault, InputError, cell_fault
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.priority import Valuations
from rtpdesk.studies.loads import curtailable_cells
from rtpdesk.studies.priority.settings import Settings
from rtpdesk.studies.result import YEAR_HOURS
from rtpdesk.studies.spot import needs_prices
from rtpdesk.studies.study import needs_cells, needs_rows


@dataclass(frozen=True, eq=False)
class Segments:
    """The curtailable part of each load, then the firm parts. Each subscribes its peak."""

    timeline: Timeline
    loads: Table
    row: Ints
    mw: Floats
    outage_cost: Floats
    """Per MWh; infinite if firm."""
    cost: Floats
    """Per MW, for one interruption."""

    @cached_property
    def valuations(self) -> Valuations:
        return Valuations.of(self.mw, self.cost)

    @cached_property
    def load_mw(self) -> Floats:
        return self.timeline.total(self.loads["mw"])

    @cached_property
    def _parts(self) -> list[Cell]:
        return curtailable_cells(self.loads)

    def running_mw(self, which: Ints) -> Floats:
        """By period."""
        firm, total = np.isinf(self.cost[which]), self.timeline.total
        flexible, rest = self.row[which[~firm]].tolist(), self.row[which[firm]].tolist()
        wholes, parts = self.loads["mw"], self._parts
        return (
            total(parts[row] for row in flexible)
            + total(wholes[row] for row in rest)
            - total(parts[row] for row in rest)
        )

    def in_a_year(self, hours: Floats) -> Floats:
        return np.asarray(hours * YEAR_HOURS / self.timeline.weighted_hours.sum())


def needs(project: Project, settings: Settings) -> Iterator[Fault]:
    menu, loads = project["menu"], project["loads"]
    yield from needs_rows(project, "loads", "add one with its demand and outage cost")
    if loads.size and not loads.has_data("outage_cost"):
        yield cell_fault(loads, 0, "outage_cost", "must be filled in for some load, or none can be interrupted")
    yield from needs_rows(project, "menu", "add a row for each, with its interruptions a year")
    yield from needs_cells(menu, "interruptions_per_year", "for this study")
    for row in np.flatnonzero(menu.numbers("interruptions_per_year") * settings.event_hours >= YEAR_HOURS):
        rule = f"must be below {YEAR_HOURS / settings.event_hours:.6g}, when interruptions would fill the year"
        yield cell_fault(menu, int(row), "interruptions_per_year", rule)
    if settings.target == "menu" and None in menu["charge_per_kw"]:
        blanks = needs_cells(menu, "relief_mw", "so that the blank charges can be designed")
        yield from (fault for fault in blanks if menu["interruptions_per_year"][fault.row or 0])
    if settings.target == "contingencies":
        yield from needs_rows(project, "contingencies", "add the states of supply, to derive the relief target")
        for column in ("probability", "supply_mw"):
            yield from needs_cells(project["contingencies"], column, "to derive the relief target")
    if settings.target == "prices":
        yield from needs_prices(project, settings.prices)
    if settings.revenue_target is not None and settings.cutoff is not None:
        yield Fault(
            "must be blank while there is a revenue target, as each sets the level of charges", "settings", "cutoff"
        )


def read_segments(loads: Table, timeline: Timeline, event_hours: float) -> Segments:
    whole, part = (timeline.summarised(cells, np.max) for cells in (loads["mw"], curtailable_cells(loads)))
    outage_cost = timeline.summarised(loads["outage_cost"], timeline.average, blank=np.inf)
    mw, cost = np.append(part, whole - part), np.append(outage_cost, np.full(loads.size, np.inf))
    kept = np.flatnonzero(mw > 0)
    if not part.any():
        raise InputError([cell_fault(loads, 0, "mw", "must be above 0 for some load that has an outage cost")])
    return Segments(timeline, loads, kept % loads.size, mw[kept], cost[kept], cost[kept] * event_hours)


def require_relief_within_load(menu: Table, segments: Segments) -> None:
    total = float(segments.mw.sum())
    over = np.flatnonzero(menu.numbers("relief_mw") > total * (1 + 1e-12))
    if over.size:
        raise InputError(
            cell_fault(menu, int(row), "relief_mw", f"must be at most the total load, {total:.10g} MW") for row in over
        )


def relief_for_shortfalls(segments: Segments, contingencies: Table, hours: Floats) -> Floats:
    """The shortfall that is reached for each number of hours a year."""
    load = np.outer(1 + contingencies.numbers("demand_shift"), segments.load_mw)
    shortfall = np.maximum(load - contingencies.numbers("supply_mw")[:, None], 0).ravel()
    lasting = segments.in_a_year(
        np.outer(contingencies.numbers("probability"), segments.timeline.weighted_hours)
    ).ravel()
    return np.asarray(np.minimum(_reached_for(shortfall, lasting, hours), segments.mw.sum()))


def relief_for_prices(segments: Segments, price: Floats, hours: Floats) -> Floats:
    """The load that is worth less than the price for each number of hours a year."""
    level = _reached_for(price, segments.in_a_year(segments.timeline.weighted_hours), hours)
    return np.asarray((segments.outage_cost < level[:, None]) @ segments.mw)


def _reached_for(values: Floats, lasting: Floats, hours: Floats) -> Floats:
    order = np.argsort(-values)
    return values[order][np.minimum(np.searchsorted(np.cumsum(lasting[order]), hours * (1 - 1e-12)), len(order) - 1)]
