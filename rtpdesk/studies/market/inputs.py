"""From the project's tables to one day's problem."""

from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.faults import Fault, InputError
from rtpdesk.model.project import Project
from rtpdesk.model.rules import rows_by_unit
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.market.day import Battery, Day, Schedules, Smooth, Units
from rtpdesk.solvers.market.network import Network, build_network
from rtpdesk.studies.loads import curtailable_cells
from rtpdesk.studies.rtp.responsive import Responsive
from rtpdesk.studies.units import cost_steps

ONE_BUS, LONG_HOURS, MOST_UNITS = "all", 1e6, 20_000
_LIMITS = ("ramp_up_mw", "ramp_down_mw", "startup_mw", "shutdown_mw")


@dataclass(frozen=True, eq=False)
class Grid:
    buses: list[str]
    network: Network

    def places(self, project: Project, table: str) -> Ints:
        place = {name: at for at, name in enumerate(self.buses)}
        return np.array([place.get(name, 0) for name in project[table].texts("bus")], dtype=int)


@dataclass(frozen=True, eq=False)
class Problem:
    day: Day
    owner: Ints
    """For each unit, smooth resource and battery, its row among the units, then the loads, then the stores."""
    credit: Floats
    """By load: the utility of the most that a curve would take, above that of its stated demand."""
    demand_mw: Floats
    """By load and period, before any response."""


def read_grid(project: Project) -> Grid:
    lines = project["lines"]
    ends = list(zip(lines.texts("from_bus"), lines.texts("to_bus"), strict=True))
    named = [bus for pair in ends for bus in pair] + [
        bus for name in ("units", "loads", "storage") for bus in project[name].texts("bus")
    ]
    place = {bus: at for at, bus in enumerate(dict.fromkeys(named if ends else [ONE_BUS]))}
    pairs = np.array([[place[bus] for bus in pair] for pair in ends], dtype=int).reshape(-1, 2)
    try:
        return Grid(
            list(place), build_network(len(place), pairs, lines.numbers("reactance"), lines.numbers("limit_mw", np.inf))
        )
    except np.linalg.LinAlgError:
        raise InputError(
            [Fault("the negative reactances cancel the others, so flows are not defined", "lines", "reactance")]
        ) from None


def read_day(
    project: Project, timeline: Timeline, grid: Grid, curved: list[int], around: list[tuple[Floats, float]]
) -> Problem:
    """`timeline` is of one day. `around` gives prices by bus, near which demand curves get finer steps."""
    table, loads, stores = project["units"], project["loads"], project["storage"]
    reserve_mw, count = timeline.total(project["reserves"]["mw"]), table.numbers("count").astype(int)
    if count.sum() > MOST_UNITS:
        raise InputError([Fault(f"must add up to at most {MOST_UNITS:,}; found {count.sum():,}", "units", "count")])
    units = _units(project, timeline, grid)
    free_to_run = units.must_run & (units.initial_hours > 0) | ~units.start_cost.any(axis=1)
    unbound = np.all([np.isinf(table.numbers(name, np.inf)) for name in _LIMITS], axis=0) & (units.span_mw >= 0).all(
        axis=1
    )
    nothing_to_decide = units.must_run | ~(units.min_mw.any(axis=1) | units.idle_cost.any(axis=1))
    smooth_rows = np.flatnonzero(
        free_to_run
        & unbound
        & nothing_to_decide
        & (units.min_down == 0)
        & ~(units.holds_reserve & reserve_mw.any())
        & (count > 0)
    )
    smooth = [_as_smooth(units, row, count[row]) for row in smooth_rows.tolist()]
    copies = np.repeat(np.arange(table.size), np.where(np.isin(np.arange(table.size), smooth_rows), 0, count))
    demand, credit, bus = timeline.stacked(loads["mw"]).T.copy(), np.zeros(loads.size), grid.places(project, "loads")
    flexible = [row for row in range(loads.size) if row in curved or loads["outage_cost"][row] is not None]
    for row in flexible:
        if row in curved:
            ((_, load),) = Responsive(loads, [row], timeline).resources(
                [(np.maximum(price[bus[row]], 0), width) for price, width in around]
            )
            demand[row], credit[row] = load.demand_mw, load.credit / timeline.weight[0]
            smooth.append(Smooth(int(bus[row]), load.min_mw, -credit[row], load.step_mw, load.step_cost))
        else:
            mw, cost = (
                timeline.series(cell)[:, None] for cell in (curtailable_cells(loads)[row], loads["outage_cost"][row])
            )
            limits = (
                loads.numbers("daily_limit_mwh", np.inf)[row],
                loads.numbers("makeup")[row],
                loads.numbers("makeup_mw", np.inf)[row],
            )
            smooth.append(Smooth(int(bus[row]), 0 * timeline.hours, 0.0, mw, cost, *limits))
    far = 10 * float(demand.sum(axis=0).max() + (units.min_mw + units.span_mw).max(axis=1) @ count)
    sizes = (
        np.minimum(stores.numbers("power_mw", np.inf), far),
        stores.numbers("energy_mwh", np.inf),
        stores.numbers("efficiency"),
    )
    batteries = [Battery(*each) for each in zip(grid.places(project, "storage").tolist(), *sizes, strict=True)]
    by_bus = np.zeros((len(grid.buses), len(timeline)))
    np.add.at(by_bus, bus, demand)
    owner = np.concatenate(
        [
            copies,
            smooth_rows,
            table.size + np.array(flexible, dtype=int),
            table.size + loads.size + np.arange(stores.size),
        ]
    )
    return Problem(
        Day(timeline.hours, by_bus, reserve_mw, units.of(copies), smooth, batteries, grid.network),
        owner,
        credit,
        demand,
    )


def following(problem: Problem, before: Problem, schedules: Schedules) -> Problem:
    """Begins where that schedule of the day before ended."""
    units, old, ended_on = problem.day.units, before.day, schedules.on[:, -1]
    changed = schedules.on != ended_on[:, None]
    since = np.where(changed.any(axis=1), len(old.hours) - changed[:, ::-1].argmax(axis=1), 0)
    carried = abs(old.units.initial_hours) * ((since == 0) & ((old.units.initial_hours > 0) == ended_on))
    hours, above = (
        (old.clock[-1] - old.clock[since] + carried) * np.where(ended_on, 1, -1),
        schedules.mw[:, -1] - old.units.min_mw[:, -1] * ended_on,
    )
    # A unit that was smooth on one day and not on the other has no state to carry.
    now, then = problem.owner[: len(units)], before.owner[: len(old.units)]
    here, there = np.isin(now, then), np.isin(then, now)
    initial_hours, initial_mw, may_stop = (
        units.initial_hours.copy(),
        units.initial_mw.copy(),
        units.may_stop_at_once.copy(),
    )
    initial_hours[here], initial_mw[here] = hours[there], above[there]
    may_stop[here] = above[there] <= np.minimum(old.units.last_mw[there, -1], units.fall_mw[here, 0]) + 1e-7
    return replace(
        problem,
        day=replace(
            problem.day,
            units=replace(units, initial_hours=initial_hours, initial_mw=initial_mw, may_stop_at_once=may_stop),
        ),
    )


def _as_smooth(units: Units, row: int, count: int) -> Smooth:
    used = np.flatnonzero(units.step_mw[row].any(axis=0)).max(initial=0) + 1
    steps = count * units.step_mw[row, :, :used], units.step_cost[row, :, :used]
    return Smooth(
        int(units.bus[row]),
        count * units.min_mw[row],
        count * units.idle_cost[row].sum(),
        *steps,
        count * units.daily_limit[row],
    )


def _units(project: Project, timeline: Timeline, grid: Grid) -> Units:
    table, hours = project["units"], timeline.hours
    minimum, curves = timeline.values(table, "min_mw").T, list(cost_steps(project, timeline))
    step_mw, step_cost = (np.zeros((table.size, len(hours), max(mw.shape[1] for mw, _ in curves))) for _ in range(2))
    for row, (mw, cost) in enumerate(curves):
        step_mw[row, :, : mw.shape[1]], step_cost[row, :, : mw.shape[1]] = mw, cost
    above = np.clip(np.cumsum(step_mw, axis=2) - minimum[..., None], 0, step_mw)
    above[above < 1e-9] = 0
    rise, fall, first, last = (table.numbers(name, np.inf)[:, None] for name in _LIMITS)
    initial_hours, initial_mw = (
        table.numbers("initial_hours", -LONG_HOURS),
        np.maximum(table.numbers("initial_mw") - minimum[:, 0], 0),
    )
    return Units(
        bus=grid.places(project, "units"),
        min_mw=minimum,
        span_mw=np.round(step_mw.sum(axis=2) - minimum, 10),
        idle_cost=hours * (table.numbers("no_load_cost")[:, None] + ((step_mw - above) * step_cost).sum(axis=2)),
        step_mw=above,
        step_cost=step_cost,
        rise_mw=rise * hours,
        fall_mw=fall * hours,
        first_mw=first - minimum,
        last_mw=last - minimum,
        min_up=table.numbers("min_up_hours"),
        min_down=table.numbers("min_down_hours"),
        **_starts(project),
        initial_hours=initial_hours,
        initial_mw=initial_mw,
        may_stop_at_once=np.nan_to_num(initial_mw)
        <= np.minimum(last[:, 0] - minimum[:, 0], fall[:, 0] * hours[0]) + 1e-9,
        must_run=table.numbers("must_run") > 0,
        holds_reserve=table.numbers("holds_reserve") > 0,
        daily_limit=table.numbers("daily_limit_mwh", np.inf),
    )


def _starts(project: Project) -> dict[str, Floats]:
    """A unit with fewer kinds of start repeats its last."""
    starts, units = project["starts"], project["units"]
    rows, after, cost = rows_by_unit(starts), starts.numbers("after_hours"), starts.numbers("cost")
    kinds = max(map(len, rows.values()), default=1)
    hours, costs = np.zeros((units.size, kinds)), np.tile(units.numbers("startup_cost")[:, None], kinds)
    for row, name in enumerate(units["name"]):
        if own := sorted(rows.get(name, ()), key=after.__getitem__):
            own += own[-1:] * (kinds - len(own))
            hours[row], costs[row] = after[own], cost[own]
    return {"start_after": hours, "start_cost": costs}
