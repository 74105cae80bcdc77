"""Hull prices by column generation, kept within a box round the best prices so far.

Each round's programme holds every unit at its best known schedule, and offers only the differences from that to its
other schedules. Those are sparse, and most units have none that could pay within the box, so the programme stays
small.
"""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import BatchedModel, Entries, SolverError
from rtpdesk.solvers.market.balance import Balance
from rtpdesk.solvers.market.day import Day, ImbalanceError, Mix, Prices, Schedules, together
from rtpdesk.solvers.market.responses import Responder
from rtpdesk.solvers.progress import StoppedError

MOST_ROUNDS = 3000
# A schedule that has been out of the mix for this many rounds is dropped.
MEMORY = 20
# Within its box a round seldom meets demand. These go without it, for an upper bound and an answer should it be
# stopped.
UNBOXED_ROUNDS = (6, 12, 24, 48, 96)
# Prices this many times the dearest cost mean that nothing can balance the period.
PRICE_CAP = 1e4


@dataclass(frozen=True, eq=False)
class Hull:
    prices: Prices
    value: float
    """The Lagrangian dual at those prices."""
    mix: Mix
    """One that meets demand."""
    watched: Flags
    """By line and period, the limits that were needed."""


@dataclass(frozen=True, eq=False)
class _Round:
    prices: Prices
    value: float
    """Of the dual, as far as the schedules on offer show it."""
    mix: Mix
    used: Flags
    offered: Flags
    unmet_mw: Floats
    balanced: bool


def hull_prices(day: Day, responder: Responder, bracket: Bracket) -> Hull:
    centre, dearest = _merit_prices(day)
    scale = max(float(abs(centre.energy).mean()), 1e-3 * dearest)
    known, box, value, mix = responder.best(centre), 0.0, -np.inf, None
    idle, watched = np.zeros(len(known)), np.zeros((len(day.network.limit_mw), len(day.hours)), dtype=bool)
    bracket.progress.stage("Finding hull prices")
    for number in range(MOST_ROUNDS):
        if number in UNBOXED_ROUNDS:
            found = _solve_round(day, known, centre, 2 * PRICE_CAP * dearest, PRICE_CAP * dearest, watched)
            if found.balanced and found.value <= bracket.upper:
                mix = found.mix
                bracket.record(upper=found.value)
        found = _solve_round(day, known, centre, box, PRICE_CAP * dearest, watched)
        best = responder.best(found.prices)
        gain = best.profit(day, found.prices) - _best_by_unit(day, known.of(found.offered), found.prices)
        reached, hoped = found.value - float(gain.sum()), found.value - value
        balanced = found.balanced
        mix = found.mix if balanced and found.value <= bracket.upper else mix
        bracket.record(reached, found.value if balanced else np.inf)
        capped = max(abs(found.prices.energy).max(), found.prices.reserve.max()) >= 0.999 * PRICE_CAP * dearest
        if capped and not balanced and hoped <= 1e-7 * abs(found.value):
            raise ImbalanceError(found.unmet_mw[:-1], found.unmet_mw[-1])
        box = _next_box(box, reached - value, hoped, balanced, 1e-11 * abs(found.value)) or 0.02 * scale
        centre, value = (found.prices, reached) if reached > value else (centre, value)
        new = gain > 1e-12 * (abs(best.cost) + abs(found.value) / max(len(best), 1))
        if bracket.closed or bracket.interrupted or (balanced and not new.any()):
            if mix is None:
                raise StoppedError
            return Hull(centre, value, mix, watched)
        idle = np.where(found.used, 0, idle + (reached >= value) + 0.25)
        known, idle = (
            together(known.of(idle < MEMORY), best.of(new)),
            np.append(idle[idle < MEMORY], np.zeros(new.sum())),
        )
    raise SolverError("the prices did not settle")


def _next_box(box: float, gained: float, hoped: float, balanced: bool, noise: float) -> float:
    """Wider while the programme's promises come true at its edge, and narrower when they do not."""
    if not balanced and (gained >= 0.5 * hoped or hoped <= noise):
        return 2 * box
    return 0.7 * box if gained < 0 and not balanced else box


def _best_by_unit(day: Day, schedules: Schedules, prices: Prices) -> Floats:
    best = np.full(len(day.units), -np.inf)
    np.maximum.at(best, schedules.unit, schedules.profit(day, prices))
    return best


def _solve_round(day: Day, known: Schedules, centre: Prices, box: float, cap: float, watched: Flags) -> _Round:
    profit = known.profit(day, centre)
    order = np.lexsort((-profit, known.unit))
    leader = order[np.searchsorted(known.unit[order], np.arange(len(day.units)))]
    lead, base = leader[known.unit], known.of(leader)
    energy, reserve, regret = (
        known.mw - known.mw[lead],
        known.reserve_mw - known.reserve_mw[lead],
        profit[lead] - profit,
    )
    offered = regret <= box * ((abs(energy) + abs(reserve)) @ day.hours)
    others = np.flatnonzero(offered & (lead != np.arange(len(known))))

    model = BatchedModel(presolve="off")
    balance = Balance(model, day, watched)
    weight = model.add_columns((known.cost - known.cost[lead])[others], upper=1.0)
    rivals, place = np.unique(known.unit[others], return_inverse=True)
    model.add_rows(-np.ones(len(rivals)), (place, weight, -1.0))
    middle = np.vstack([centre.energy, centre.reserve])
    bought, sold = (model.add_columns(sign * day.hours * np.clip(middle + sign * box, -cap, cap)) for sign in (1, -1))
    entries: list[Entries] = [(balance.rows, bought, 1.0), (balance.rows, sold, -1.0)]
    for rows, change in ((balance.rows[day.units.bus[known.unit[others]]], energy), (balance.rows[-1], reserve)):
        entries.append((rows, weight[:, None], np.where(abs(change[others]) > 1e-9, change[others], 0)))
    balance.close(entries, np.vstack([day.at_buses(day.units.bus, base.mw), base.reserve_mw.sum(axis=0)]))
    solution = balance.solve()
    assert solution is not None

    shares = np.zeros(len(known))
    shares[others] = np.maximum(solution.values[weight], 0)
    shares[leader] = np.maximum(1 - np.bincount(known.unit, shares, len(day.units)), 0)
    mix = Mix(known.of(shares > 1e-12), shares[shares > 1e-12], balance.rest.read(solution.values))
    value = solution.cost + float(base.cost.sum()) + balance.rest.must_cost
    used = (shares > 1e-12) | (lead == np.arange(len(known)))
    unmet = solution.values[bought] - solution.values[sold]
    balanced = bool(abs(unmet).max() <= 1e-7 * (1 + day.demand_mw.max()))
    return _Round(balance.prices(solution), value, mix, used, offered, unmet, balanced)


def _merit_prices(day: Day) -> tuple[Prices, float]:
    """A first guess from average costs at full output, and the dearest of those with a start counted."""
    units = day.units
    mw = np.maximum(units.min_mw + units.span_mw, 0) * (units.span_mw >= 0)
    average = (
        (units.idle_cost / day.hours + (units.step_mw * units.step_cost).sum(axis=2)) / np.maximum(mw, 1e-9) * (mw > 0)
    )
    started = abs(average) + units.start_cost[:, -1:] / np.maximum(mw * day.hours, 1e-9) * (mw > 0)
    offers, costs = (
        np.vstack([mw, *(each.step_mw.T for each in day.smooth)]),
        np.vstack([average, *(each.step_cost.T for each in day.smooth)]),
    )
    order, periods = np.argsort(costs, axis=0), np.arange(len(day.hours))
    wanted = day.demand_mw.sum(axis=0) + day.reserve_mw - sum(each.must_mw for each in day.smooth)
    rank = np.minimum(
        (np.cumsum(np.take_along_axis(offers, order, axis=0), axis=0) < wanted).sum(axis=0), len(offers) - 1
    )
    dearest = max(float(abs(costs).max()), float(started.max(initial=0))) or 1.0
    return Prices(
        np.tile(costs[order[rank, periods], periods], (len(day.demand_mw), 1)), np.zeros(len(periods))
    ), dearest
