"""A whole-unit schedule.

At hull prices nearly every unit has one best schedule. So those keep it, and an integer model decides for the units
that are torn or nearly so, widening to more of them while that still pays.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import BatchedModel, Entries, InfeasibleError, Solution
from rtpdesk.solvers.market.balance import Balance
from rtpdesk.solvers.market.day import Day, ImbalanceError, Mix, Prices, Schedules, together
from rtpdesk.solvers.market.formulation import UnitColumns, add_unit
from rtpdesk.solvers.market.pricing import Hull
from rtpdesk.solvers.progress import StoppedError

# The first model frees this many units beyond those that are torn, and each later one twice as many.
FIRST_EXTRA = 12
# Up to this many unit-periods the whole model is quick, and settled units may move their output in any model.
SMALL, MOVABLE = 600, 5000


@dataclass(frozen=True, eq=False)
class Scheduled:
    mix: Mix
    prices: Prices
    """With its commitment fixed."""


class _Model:
    """Units in `free` decide everything, those in `moving` only their output, and the rest keep their schedule."""

    def __init__(
        self, day: Day, start: Schedules, free: Ints, moving: Ints, watched: Flags, elastic: bool = False
    ) -> None:
        self.model, self._start = BatchedModel(), start
        self.balance = balance = Balance(self.model, day, watched)
        self.columns: list[UnitColumns] = [add_unit(self.model, day, unit) for unit in free.tolist()]
        self.columns += [
            add_unit(self.model, day, unit, start.on[unit]) for unit in moving.tolist() if start.on[unit].any()
        ]
        self._kept = ~np.isin(start.unit, [each.unit for each in self.columns])
        mw, entries = start.mw * self._kept[:, None], list[Entries]()
        for each in self.columns:
            mw[each.unit] = each.fixed_mw
            entries += each.output(balance.rows[day.units.bus[each.unit]]) + each.reserve(balance.rows[-1])
        if elastic:
            self.model.set_costs(np.arange(self.model.column_count), 0.0)
            self.unmet = self.model.add_columns(np.ones((2, *balance.rows.shape)))
            entries += [(balance.rows, self.unmet[0], 1.0), (balance.rows, self.unmet[1], -1.0)]
        balance.close(entries, np.vstack([day.at_buses(day.units.bus, mw), start.reserve_mw[self._kept].sum(axis=0)]))
        self.on = np.array([each.on for each in self.columns[: len(free)]], dtype=int).reshape(
            len(free), len(day.hours)
        )

    def read(self, solution: Solution) -> Mix:
        found = together(self._start.of(self._kept), *(each.read(solution.values) for each in self.columns))
        return Mix(found.of(np.argsort(found.unit)), np.ones(len(found)), self.balance.rest.read(solution.values))


def schedule(day: Day, hull: Hull, start: Schedules, bracket: Bracket, thorough: bool) -> Scheduled:
    """`start` has a schedule for each unit. Unless `thorough`, it ends once a wider model gains little."""
    everyone, best = np.arange(len(day.units)), None
    regret = _regret(day, hull, start := _heaviest(hull, start))
    order, count = np.argsort(regret, kind="stable"), int((regret == 0).sum()) + FIRST_EXTRA
    count = len(everyone) if day.units.min_mw.size <= SMALL else count
    bracket.record(lower=hull.value)
    while not (bracket.closed or bracket.interrupted):
        free, before = order[:count], bracket.upper
        bracket.progress.stage(f"Scheduling {len(free):,} of {len(everyone):,} units")
        moving = order[count:] if day.units.min_mw.size <= MOVABLE else np.setdiff1d(_mixed(hull), free)
        found = _search(
            day, start if best is None else best.mix.schedules, free, moving, hull.watched, bracket, best is not None
        )
        if found is not None and (dispatched := dispatch(day, found.schedules, hull.watched)).mix.cost < bracket.upper:
            best = dispatched
            bracket.record(upper=best.mix.cost)
        if count >= len(everyone) or (
            best is not None and not thorough and before - bracket.upper <= bracket.gap * abs(bracket.upper)
        ):
            break
        count *= 2
    if best is None:
        bracket.progress.raise_if_stopping()
        raise _imbalance(day, start, hull.watched, bracket)
    return best


def dispatch(day: Day, schedules: Schedules, watched: Flags) -> Scheduled:
    model = _Model(day, schedules, schedules.unit[:0], schedules.unit, watched)
    solution = model.balance.solve()
    assert solution is not None
    return Scheduled(model.read(solution), model.balance.prices(solution))


def relaxed_prices(day: Day, schedules: Schedules, watched: Flags, bracket: Bracket) -> Prices:
    """With every decision to run, start or stop a fraction."""
    model = _Model(day, schedules, schedules.unit, schedules.unit[:0], watched)
    model.model.interrupt_when(lambda: bracket.progress.stopping)
    if (solution := model.balance.solve()) is None:
        raise StoppedError
    return model.balance.prices(solution)


def _search(
    day: Day, start: Schedules, free: Ints, moving: Ints, watched: Flags, bracket: Bracket, feasible: bool
) -> Mix | None:
    model, whole = _Model(day, start, free, moving, watched), len(free) == len(day.units)
    model.model.make_integer(model.on)
    # The model leaves fixed costs out, so its gap is given in money.
    gap = (
        (bracket.gap if whole else bracket.gap / 2)
        * abs(bracket.lower)
        * (day.units.min_mw.size > SMALL or bracket.gap < 1e-3)
    )
    model.model.set_options(mip_rel_gap=0.0, mip_abs_gap=gap, time_limit=bracket.seconds_left)
    model.model.interrupt_when(lambda: bracket.interrupted)
    if feasible:
        model.model.suggest(model.on, start.on[free] * 1.0)
    with suppress(InfeasibleError):
        if (solution := model.balance.solve()) is not None:
            if whole:
                bracket.record(lower=solution.bound + model.balance.rest.must_cost)
            return model.read(solution)
    return None


def _heaviest(hull: Hull, fallback: Schedules) -> Schedules:
    if hull.mix is None:
        return fallback
    order = np.lexsort((-hull.mix.weight, hull.mix.schedules.unit))
    return hull.mix.schedules.of(order[np.unique(hull.mix.schedules.unit[order], return_index=True)[1]])


def _mixed(hull: Hull) -> Ints:
    return np.zeros(0, dtype=int) if hull.mix is None else np.flatnonzero(np.bincount(hull.mix.schedules.unit) > 1)


def _regret(day: Day, hull: Hull, start: Schedules) -> Floats:
    """The least that each unit is known to lose by running in other periods."""
    regret, known = np.full(len(start), np.inf), hull.known
    other = known.of(np.asarray((known.on != start.on[known.unit]).any(axis=1)))
    np.minimum.at(
        regret,
        other.unit,
        np.maximum(start.profit(day, hull.prices)[other.unit] - other.profit(day, hull.prices), 1e-9),
    )
    # Failing that, its profit or loss at full output all day says how near it is to the margin.
    units = day.units
    margin = (
        hull.prices.energy[units.bus] * day.hours * (units.min_mw + units.span_mw)
        - units.idle_cost
        - (units.step_mw * units.step_cost).sum(axis=2) * day.hours
    )
    regret = np.minimum(
        regret, np.where(units.must_run, np.inf, abs(margin).sum(axis=1) + units.start_cost[:, 0] + 1e-9)
    )
    if hull.mix is not None:
        mixed = hull.mix.schedules
        regret[mixed.unit[(mixed.on != start.on[mixed.unit]).any(axis=1)]] = 0
    return np.asarray(regret)


def _imbalance(day: Day, start: Schedules, watched: Flags, bracket: Bracket) -> Exception:
    model = _Model(day, start, start.unit, start.unit[:0], watched, elastic=True)
    model.model.make_integer(model.on)
    model.model.interrupt_when(lambda: bracket.progress.stopping)
    if (solution := model.balance.solve()) is None:
        return StoppedError()
    unmet = solution.values[model.unmet[0]] - solution.values[model.unmet[1]]
    return ImbalanceError(unmet[:-1], unmet[-1])
