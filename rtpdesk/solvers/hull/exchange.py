"""Prices found by trial, as an operator who knows no cost or utility would find them."""

from collections.abc import Callable

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.hull.clearing import Demand
from rtpdesk.solvers.hull.fleet import Fleet
from rtpdesk.solvers.progress import Progress

# Logarithmic utility has no best demand at a price of zero. This is a share of the starting price.
FLOOR = 1e-3


def exchange(
    supply_at: Callable[[Floats], Floats],
    demand: Demand,
    start: float,
    step: float,
    iterations: int,
    progress: Progress,
) -> tuple[Floats, Floats]:
    """Algorithm 2, the k-th step being `step` / k.

    Returns the price and the excess supply, by iteration from 0 and period.
    """
    prices, excess = [np.full(len(demand.stated_mw), start)], []
    for number in range(1, iterations + 2):
        progress.raise_if_stopping()
        excess.append(supply_at(prices[-1]) - demand.at(prices[-1]))
        prices.append(np.maximum(prices[-1] - step / number * excess[-1], FLOOR * start))
    return np.array(prices[:-1]), np.array(excess)


class Quadratic:
    """The convex cost model: a y², fitted by least squares to the cost with no start-up, from zero to capacity."""

    def __init__(self, fleet: Fleet) -> None:
        supply, self.capacity_mw = fleet.without_fixed_costs(), fleet.capacity_mw @ fleet.count
        order = np.argsort(supply.price, axis=1)
        mw, slope = (np.take_along_axis(each, order, axis=1) for each in (supply.mw, supply.price))
        right = np.cumsum(mw, axis=1)
        left, intercept = right - mw, np.cumsum(mw * slope, axis=1) - slope * right
        moment = (intercept * (right**3 - left**3) / 3 + slope * (right**4 - left**4) / 4).sum(axis=1)
        self.factor = np.maximum(5 * moment / np.maximum(self.capacity_mw, 1e-9) ** 5, 1e-12)

    def at(self, price: Floats) -> Floats:
        return np.asarray(np.minimum(price / (2 * self.factor), self.capacity_mw))
