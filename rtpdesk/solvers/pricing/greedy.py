"""The greedy method of section 3.1: prices that whole units and loads follow, with bounds on what that costs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.pricing.ascent import Ascent
from rtpdesk.solvers.pricing.linear import dispatch_if_feasible, dual_bound, require_capacity, solve_linear
from rtpdesk.solvers.pricing.merit import rough_prices
from rtpdesk.solvers.pricing.system import Commitment, Plan, System

# The limits' prices are only a starting point, so the linear programme need not be exact for them.
STARTING_GAP = 1e-4
# Ascents spent on meeting the limits closely, and the most spent on meeting them at all.
TUNING_ASCENTS, MOST_ASCENTS = 3, 30
CLOSE_ENOUGH = 0.02


class UnmetLimitsError(Exception):
    """No prices were found at which whole units serve the load within their energy limits."""


@dataclass(frozen=True, eq=False)
class _Trial:
    commitment: Commitment
    price: Floats
    limit_price: Floats
    use: Floats
    """By resource: the energy called, as a share of its limit."""
    lower: float

    @property
    def miss(self) -> float:
        """How far the limits are from complementary slackness. Breaking one is worse than leaving some unused."""
        unused = np.maximum(1 - self.use, 0) * (self.limit_price > 0)
        return float(np.maximum(self.use - 1, unused / 4).max())


def default_step(system: System) -> float:
    """The power of ten between a hundredth and a thousandth of a typical price."""
    typical = float(np.average(rough_prices(system), weights=system.weighted_hours)) or float(system.step_cost.max())
    return float(10.0 ** math.floor(math.log10((typical or 1.0) / 100)))


def solve_greedy(system: System, bracket: Bracket, step: float, partial_annual: bool) -> tuple[Plan, float]:
    """The least-cost dispatch of the commitments that the prices induce, and the dual objective at those prices."""
    require_capacity(system)
    limit_price, annual = np.zeros_like(system.count), None
    if system.limited.any() or partial_annual:
        bracket.progress.stage("Solving the linear programme for a start")
        relaxed = solve_linear(system, bracket.inner(1e-9 if partial_annual else STARTING_GAP))
        limit_price, annual = relaxed.limit_price, relaxed.commitment if partial_annual else None
    search, untried = _LimitPrices(limit_price, step), []
    for number in range(1, MOST_ASCENTS + 1):
        bracket.progress.stage("Raising prices" + (f", trial {number}" if number > 1 else ""))
        trial = _ascend(system, search.value, step, annual, bracket)
        bracket.record(lower=trial.lower)
        untried.append(trial)
        search.adjust(trial.use, may_fall=number < TUNING_ASCENTS)
        if number < TUNING_ASCENTS and trial.miss > CLOSE_ENOUGH and not bracket.out_of_time:
            continue
        bracket.progress.stage("Dispatching")
        for each in sorted(untried, key=lambda each: each.miss):
            if plan := dispatch_if_feasible(system, each.commitment, bracket):
                bracket.record(upper=system.cost(plan))
                return replace(plan, price=each.price, limit_price=each.limit_price), each.lower
        untried = []
    raise UnmetLimitsError


def _ascend(system: System, limit_price: Floats, step: float, annual: Commitment | None, bracket: Bracket) -> _Trial:
    ascent = Ascent(system, limit_price, step, annual)
    ascent.run(bracket.progress)
    use = np.minimum(ascent.energy_called() / np.maximum(system.total_limit, 1e-100), 1e6)
    return _Trial(ascent.commitment, ascent.price, limit_price, use, dual_bound(system, ascent.price, limit_price))


class _LimitPrices:
    """Moves each limit's price against its use, in strides that double until they overshoot and then halve."""

    def __init__(self, start: Floats, step: float) -> None:
        self.value = start
        self._stride = np.maximum(0.05 * start, 10 * step)
        self._direction = np.zeros_like(start)

    def adjust(self, use: Floats, may_fall: bool) -> None:
        direction = (use > 1 + 1e-9).astype(float) - (may_fall & (use < 1 - CLOSE_ENOUGH))
        self._stride = self._stride * 2.0 ** (direction * self._direction)
        self.value, self._direction = np.maximum(self.value + direction * self._stride, 0), direction
