"""What each pricing rule leads to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.hull.fleet import Fleet
from rtpdesk.solvers.hull.schedules import Scheduler

LABELS = {
    "hull": "Convex hull",
    "fixed_commitment": "Fixed commitment",
    "dispatchable": "Dispatchable",
    "no_startup": "No start-up cost",
    "quadratic": "Quadratic cost",
}


@dataclass(frozen=True, eq=False)
class Settlement:
    """The least-cost schedule for a demand, paid at a price. By period and unit, per hour; NaN where there is none."""

    price: Floats
    running: Floats
    output_mw: Floats
    cost: Floats
    best_profit: Floats

    @cached_property
    def profit(self) -> Floats:
        return self.price[:, None] * self.output_mw - self.cost

    @cached_property
    def uplift(self) -> Floats:
        """Equation (9). Rounding noise would read as a payment."""
        lost = self.best_profit - self.profit
        return np.where(lost <= 1e-11 * (self.best_profit + abs(self.cost)), 0, lost)

    @property
    def make_whole(self) -> Floats:
        return np.clip(-self.profit, 0, self.uplift)


@dataclass(frozen=True, eq=False)
class Outcome:
    """By period."""

    price: Floats
    demand_mw: Floats
    settlement: Settlement | None = None

    @cached_property
    def uplift(self) -> Floats:
        return self.price * np.nan if self.settlement is None else self.settlement.uplift.sum(axis=1)


def settled(fleet: Fleet, scheduler: Scheduler, periods: Ints, outcome: Outcome) -> Outcome:
    """`fleet` is that of those periods."""
    running = scheduler.running(periods, outcome.demand_mw)
    output_mw, cost = fleet.dispatch(running, outcome.demand_mw)
    settlement = Settlement(outcome.price, running, output_mw, cost, fleet.best_profit(outcome.price) * fleet.count)
    return Outcome(outcome.price, outcome.demand_mw, settlement)
