"""Where supply meets demand, for all periods at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.curves import Curves
from rtpdesk.solvers.hull.fleet import Supply, fill
from rtpdesk.solvers.roots import bisect

# Prices are searched on a scale that is linear near zero and logarithmic beyond; past this they count as infinite.
_REACH, _SCALE = 60.0, 1e-6


@dataclass(frozen=True, eq=False)
class Demand:
    """By period; and by curtailable or responsive load."""

    stated_mw: Floats
    """Of the loads with no curve, before curtailment."""
    shed_mw: Floats
    shed_cost: Floats
    curve_mw: Floats
    curves: Curves

    def of(self, periods: Ints) -> "Demand":
        return Demand(
            self.stated_mw[periods], self.shed_mw[periods], self.shed_cost[periods], self.curve_mw[periods], self.curves
        )

    def uncurtailed(self, price: Floats) -> Floats:
        return np.asarray(self.stated_mw + (self.curve_mw * self.curves.share_at(price[:, None])).sum(axis=1))

    def at(self, price: Floats) -> Floats:
        """The most that is wanted."""
        return np.asarray(self.uncurtailed(price) - (self.shed_mw * (self.shed_cost < price[:, None])).sum(axis=1))

    def benefit(self, price: Floats, demand_mw: Floats) -> Floats:
        """Utility from the stated demand, less outage costs."""
        shed = fill(self.shed_mw, self.shed_cost, self.uncurtailed(price) - demand_mw)
        utility = self.curve_mw * self.curves.utility(self.curves.share_at(price[:, None]))
        return np.asarray(utility.sum(axis=1) - (shed * self.shed_cost).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Clearing:
    price: Floats
    demand_mw: Floats
    lowest: Floats
    highest: Floats
    """The range of prices that clear. The lowest is infinite where demand exceeds all supply."""


def clear(supply: Supply, demand: Demand, otherwise: Floats | float = 0.0) -> Clearing:
    """Takes the lowest price of a range; the highest if it has no lowest; `otherwise` if it has neither."""
    price = np.hstack([supply.price, demand.shed_cost])
    order = np.argsort(price, axis=1, kind="stable")
    mw = np.take_along_axis(np.hstack([supply.mw, demand.shed_mw]), order, axis=1)
    edges = np.column_stack(
        [np.full(len(mw), -np.inf), np.take_along_axis(price, order, axis=1), np.full(len(mw), np.inf)]
    )
    offered = supply.must_mw[:, None] + np.column_stack([np.zeros(len(mw)), np.cumsum(mw, axis=1)])
    tie = 1e-12 * (offered[:, -1:] + 1)
    lowest, highest = _first_price(edges, offered + tie, demand), _first_price(edges, offered - tie, demand)
    highest = np.where(np.isclose(lowest, highest, rtol=1e-8, atol=0), lowest, highest)
    chosen = np.where(np.isfinite(lowest), lowest, np.where(np.isfinite(highest), highest, otherwise))
    return Clearing(
        chosen, np.where(lowest < np.inf, np.minimum(demand.at(chosen), supply.at(chosen)), np.nan), lowest, highest
    )


def clear_smooth(supply_at: Callable[[Floats], Floats], demand: Demand) -> Clearing:
    """For a supply that is continuous in price."""
    zero = np.zeros(len(demand.stated_mw))
    low, high = map(
        _price, bisect(lambda at: supply_at(_price(at)) >= demand.at(_price(at)) * (1 - 1e-13), zero, zero + _REACH)
    )
    return Clearing(high, np.clip(supply_at(high), demand.at(high), demand.at(low)), high, high)


def _first_price(edges: Floats, offered: Floats, demand: Demand) -> Floats:
    """The least price at which the offers cover demand. `offered` holds from each edge to the next."""
    periods = np.arange(len(edges))
    low, high = np.zeros(len(edges), dtype=int), np.full(len(edges), offered.shape[1])
    while (low < high).any():
        middle = np.minimum((low + high) // 2, offered.shape[1] - 1)
        covers = offered[periods, middle] >= demand.uncurtailed(
            np.maximum(edges[periods, middle], -_price(np.array(_REACH)))
        )
        low, high = np.where(covers | (low == high), low, middle + 1), np.where(covers, middle, high)
    price, before = edges[periods, low], offered[periods, np.maximum(low - 1, 0)]
    between = np.flatnonzero((low > 0) & (before >= demand.uncurtailed(np.minimum(price, _price(np.array(_REACH))))))
    if between.size:
        part, ends = (
            demand.of(between),
            (np.clip(np.arcsinh(edges[between, low[between] - back] / _SCALE), -_REACH, _REACH) for back in (1, 0)),
        )
        price[between] = _price(
            bisect(lambda at: before[between] >= part.uncurtailed(_price(at)), next(ends), next(ends))[1]
        )
    return np.where(price > 1e15, np.inf, price)


def _price(place: Floats) -> Floats:
    return _SCALE * np.sinh(place)
