"""The project's units and loads over the timeline, as the solver, the checks and the tables all read them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.pricing.system import Storage, System
from rtpdesk.studies.units import cost_steps


@dataclass(frozen=True, eq=False)
class Resource:
    """A unit, or a load seen as the curtailment that it offers. Every figure is for one of `count` copies."""

    name: str
    is_load: bool
    count: float
    min_mw: Floats
    """By period."""
    step_mw: Floats
    step_cost: Floats
    """Both by period and step, from zero output."""
    daily_cost: Floats
    """By day: the fixed cost of being committed."""
    annual_cost: float
    energy_limit: float
    demand_mw: Floats
    """By period; zero for a unit."""
    other_cost: float = np.inf
    """All that the other service would cost the customer."""
    rated_mw: float = 0.0
    """A unit's greatest capacity, before any derating."""
    daily_limit: float = np.inf
    max_events: float = np.inf
    max_hours: float = np.inf
    makeup: float = 0.0
    makeup_mw: float = np.inf
    responds: bool = False
    """Whether its steps stand for a demand curve, and so lower the load rather than curtail it."""
    credit: float = 0.0
    """Then, the utility of its `demand_mw` above that of its stated demand."""

    @classmethod
    def firm(cls, name: str, demand_mw: Floats, timeline: Timeline) -> "Resource":
        none = np.zeros((len(timeline), 1))
        return cls(name, True, 1.0, none[:, 0], none, none, np.zeros(len(timeline.days)), 0.0, np.inf, demand_mw)

    @property
    def flexible(self) -> bool:
        return bool(self.makeup or np.isfinite([self.daily_limit, self.max_events, self.max_hours]).any())

    @property
    def capacity_mw(self) -> Floats:
        return np.asarray(self.step_mw.sum(axis=1))


@dataclass(frozen=True)
class Store:
    name: str
    power_mw: float
    energy_mwh: float
    efficiency: float
    most_mw: float
    """More than it could ever usefully move."""


def read_stores(project: Project, resources: list[Resource]) -> list[Store]:
    table = project["storage"]
    most = (
        10 * sum(float((each.count * each.capacity_mw + each.demand_mw).max()) for each in resources)
        if table.size
        else 0.0
    )
    columns = (table.numbers("power_mw", np.inf), table.numbers("energy_mwh", np.inf), table.numbers("efficiency"))
    return [
        Store(name, power, energy, efficiency, most)
        for name, power, energy, efficiency in zip(table.texts("name"), *columns, strict=True)
    ]


def read_resources(project: Project, timeline: Timeline, derate: bool) -> tuple[list[Resource], list[str]]:
    """Units, then loads, in the order of their tables; and what had to be assumed."""
    units = list(_units(project, timeline, derate))
    warnings = []
    if negative := [unit.name for unit in units if (unit.step_cost < 0).any()]:
        warnings.append(f"Surplus energy is spilled, so a negative energy cost counts as zero: {listing(negative)}.")
    if idle := [unit.name for unit in units if _days_below_minimum(unit, timeline).any()]:
        warnings.append(f"A unit cannot run on a day when its capacity falls below its minimum: {listing(idle)}.")
    return [*(_usable(unit, timeline) for unit in units), *_loads(project, timeline)], warnings


def _units(project: Project, timeline: Timeline, derate: bool) -> Iterator[Resource]:
    units = project["units"]
    number = {name: units.numbers(name) for name in ("count", "startup_cost", "no_load_cost", "annual_cost")}
    minimum, names = timeline.values(units, "min_mw"), units.texts("name")
    available = 1 - units.numbers("outage_rate") * derate
    limit, day_hours = units.numbers("energy_limit_mwh", np.inf), timeline.by_day(timeline.hours)
    daily_limit = units.numbers("daily_limit_mwh", np.inf)
    for row, (step_mw, step_cost) in enumerate(cost_steps(project, timeline)):
        yield Resource(
            name=names[row],
            is_load=False,
            count=number["count"][row],
            min_mw=minimum[:, row] * available[row],
            step_mw=step_mw * available[row],
            step_cost=step_cost,
            daily_cost=number["startup_cost"][row] + number["no_load_cost"][row] * day_hours,
            annual_cost=number["annual_cost"][row],
            energy_limit=limit[row],
            demand_mw=np.zeros(len(timeline)),
            rated_mw=step_mw.sum(axis=1).max(),
            daily_limit=daily_limit[row],
        )


def _days_below_minimum(unit: Resource, timeline: Timeline) -> Flags:
    return timeline.by_day((unit.min_mw > unit.capacity_mw * (1 + 1e-12)).astype(float)) > 0


def _usable(unit: Resource, timeline: Timeline) -> Resource:
    runs = ~_days_below_minimum(unit, timeline)[timeline.day]
    return replace(
        unit, min_mw=unit.min_mw * runs, step_mw=unit.step_mw * runs[:, None], step_cost=np.maximum(unit.step_cost, 0)
    )


def _loads(project: Project, timeline: Timeline) -> Iterator[Resource]:
    loads = project["loads"]
    number = {name: loads.numbers(name) for name in ("event_cost", "annual_cost", "other_fixed_cost", "makeup")}
    limits = {name: loads.numbers(name, np.inf) for name in ("daily_limit_mwh", "max_events", "max_hours", "makeup_mw")}
    columns = ("mw", "curtailable_mw", "outage_cost", "other_price")
    demand, part, outage_cost, other_price = (timeline.values(loads, name) for name in columns)
    curtailable = np.where(np.isnan(outage_cost), 0.0, np.where(np.isnan(part), demand, part))
    cost, limit = np.nan_to_num(outage_cost), loads.numbers("energy_limit_mwh", np.inf)
    # Equation (19): on the other service a load curtails wherever that is cheaper than the price.
    other_bill = timeline.weighted_hours @ (demand * other_price - curtailable * np.maximum(other_price - cost, 0))
    other_cost = np.nan_to_num(other_bill + number["other_fixed_cost"], nan=np.inf, posinf=np.inf)
    for row, name in enumerate(loads.texts("name")):
        yield Resource(
            name=name,
            is_load=True,
            count=1.0,
            min_mw=np.zeros(len(timeline)),
            step_mw=curtailable[:, row, None],
            step_cost=cost[:, row, None],
            daily_cost=np.full(len(timeline.days), number["event_cost"][row]),
            annual_cost=number["annual_cost"][row],
            energy_limit=limit[row],
            demand_mw=demand[:, row],
            other_cost=other_cost[row],
            daily_limit=limits["daily_limit_mwh"][row],
            max_events=limits["max_events"][row],
            max_hours=limits["max_hours"][row],
            makeup=number["makeup"][row],
            makeup_mw=limits["makeup_mw"][row],
        )


def build_system(resources: list[Resource], stores: list[Store], timeline: Timeline) -> System:
    """The solver wants each minimum output apart from the steps above it, with its energy cost paid by the day."""

    def stacked(name: str) -> Floats:
        return np.stack([getattr(each, name) for each in resources], axis=-1).astype(float)

    within_minimum = [
        np.clip(each.min_mw[:, None] - (np.cumsum(each.step_mw, axis=1) - each.step_mw), 0, each.step_mw)
        for each in resources
    ]
    pairs = list(zip(resources, within_minimum, strict=True))
    minimum_cost = np.column_stack([(each.step_cost * within).sum(axis=1) for each, within in pairs])
    demand = stacked("demand_mw")
    return System(
        weight=timeline.weight,
        day=timeline.day,
        hours=timeline.hours,
        load_mw=demand.sum(axis=1),
        count=stacked("count"),
        annual_cost=stacked("annual_cost"),
        energy_limit=stacked("energy_limit"),
        other_cost=stacked("other_cost"),
        daily_cost=stacked("daily_cost") + timeline.by_day(minimum_cost * timeline.hours[:, None]),
        min_mw=stacked("min_mw"),
        other_mw=demand,
        owner=np.repeat(np.arange(len(resources)), [each.step_mw.shape[1] for each in resources]),
        step_mw=np.hstack([each.step_mw - within for each, within in pairs]),
        step_cost=np.hstack([each.step_cost for each in resources]),
        daily_limit=np.tile(stacked("daily_limit"), (len(timeline.days), 1)),
        max_events=stacked("max_events"),
        max_hours=stacked("max_hours"),
        makeup=stacked("makeup"),
        makeup_mw=stacked("makeup_mw"),
        storage=Storage(
            *np.array([(each.power_mw, each.energy_mwh, each.efficiency) for each in stores]).reshape(-1, 3).T
        ),
    )
