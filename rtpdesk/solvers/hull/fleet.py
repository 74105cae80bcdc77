"""The units, and the supply curve that each pricing rule makes of them. Money is per hour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Supply:
    """A convex supply curve: what flows at any price, and steps in no order. By period, and by step."""

    must_mw: Floats
    mw: Floats
    price: Floats

    def at(self, price: Floats) -> Floats:
        """The most that is offered."""
        return np.asarray(self.must_mw + (self.mw * (self.price <= price[:, None])).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Fleet:
    """Every figure is for one of a unit's `count` copies."""

    count: Floats
    min_mw: Floats
    fixed_cost: Floats
    """These two by period and unit."""
    owner: Ints
    step_mw: Floats
    step_cost: Floats
    """These two by period and step, from zero output."""

    def at(self, periods: Ints) -> "Fleet":
        by_period = (self.min_mw, self.fixed_cost, self.step_mw, self.step_cost)
        minimum, fixed, mw, cost = (each[periods] for each in by_period)
        return Fleet(self.count, minimum, fixed, self.owner, mw, cost)

    def merged(self) -> tuple["Fleet", Ints]:
        """With identical units as one, and which one each became."""
        kinds: dict[tuple[bytes, ...], int] = {}
        parts = (
            self.min_mw.T,
            self.fixed_cost.T,
            *(np.split(each, self._first_steps[1:], axis=1) for each in (self.step_mw, self.step_cost)),
        )
        kind = np.array(
            [kinds.setdefault(tuple(each.tobytes() for each in unit), len(kinds)) for unit in zip(*parts, strict=True)]
        )
        first = np.unique(kind, return_index=True)[1]
        steps, count = np.isin(self.owner, first), np.bincount(kind, self.count).astype(float)
        by_unit = (self.min_mw[:, first], self.fixed_cost[:, first])
        return Fleet(count, *by_unit, kind[self.owner[steps]], self.step_mw[:, steps], self.step_cost[:, steps]), kind

    def by_unit(self, by_step: Floats) -> Floats:
        return np.add.reduceat(by_step, self._first_steps, axis=1)

    @cached_property
    def capacity_mw(self) -> Floats:
        return self.by_unit(self.step_mw)

    @cached_property
    def above_mw(self) -> Floats:
        """The part of each step above the minimum."""
        return np.clip(self._along(self.step_mw) - self.min_mw[:, self.owner], 0, self.step_mw)

    @cached_property
    def idle_cost(self) -> Floats:
        """Of running at the minimum."""
        return self.fixed_cost + self.by_unit((self.step_mw - self.above_mw) * self.step_cost)

    @cached_property
    def entry_price(self) -> Floats:
        """The least average cost, at which a unit is first willing to run."""
        mw = self.min_mw[:, self.owner] + self._along(self.above_mw)
        cost = self.idle_cost[:, self.owner] + self._along(self.above_mw * self.step_cost)
        average = np.minimum.reduceat(_per(cost, mw, np.inf), self._first_steps, axis=1)
        return np.where(self.capacity_mw > 0, np.minimum(average, _per(self.idle_cost, self.min_mw, np.inf)), 0)

    def best_profit(self, price: Floats) -> Floats:
        margin = self.by_unit(self.above_mw * np.maximum(price[:, None] - self.step_cost, 0))
        return np.maximum(margin + price[:, None] * self.min_mw - self.idle_cost, 0)

    def hull(self) -> Supply:
        """Up to its output of least average cost, a unit's hull is a straight line."""
        mw = np.hstack([self.min_mw * self.count, self.above_mw * self.count[self.owner]])
        return self._supply(
            mw, np.hstack([self.entry_price, np.maximum(self.step_cost, self.entry_price[:, self.owner])])
        )

    def dispatchable(self) -> Supply:
        """Running in part costs that part of the fixed cost."""
        spread = _per(self.fixed_cost, self.capacity_mw, 0.0)
        return self._supply(self.step_mw * self.count[self.owner], self.step_cost + spread[:, self.owner])

    def without_fixed_costs(self) -> Supply:
        return self._supply(self.step_mw * self.count[self.owner], self.step_cost)

    def committed(self, running: Floats) -> Supply:
        return Supply((self.min_mw * running).sum(axis=1), self.above_mw * running[:, self.owner], self.step_cost)

    def dispatch(self, running: Floats, demand_mw: Floats) -> tuple[Floats, Floats]:
        """Each unit's output and cost in merit order, with so many copies running."""
        supply = self.committed(running)
        used = fill(supply.mw, supply.price, demand_mw - supply.must_mw)
        return self.min_mw * running + self.by_unit(used), self.idle_cost * running + self.by_unit(
            used * self.step_cost
        )

    @cached_property
    def _first_steps(self) -> Ints:
        return np.searchsorted(self.owner, np.arange(len(self.count)))

    def _along(self, by_step: Floats) -> Floats:
        return np.hstack([np.cumsum(part, axis=1) for part in np.split(by_step, self._first_steps[1:], axis=1)])

    @staticmethod
    def _supply(mw: Floats, price: Floats) -> Supply:
        return Supply(np.zeros(len(mw)), mw, price)


def fill(mw: Floats, price: Floats, wanted: Floats) -> Floats:
    """How much of each step it takes, cheapest first."""
    order = np.argsort(price, axis=1, kind="stable")
    ranked, used = np.take_along_axis(mw, order, axis=1), np.empty_like(mw)
    np.put_along_axis(used, order, np.clip(wanted[:, None] - (np.cumsum(ranked, axis=1) - ranked), 0, ranked), axis=1)
    return used


def _per(cost: Floats, mw: Floats, otherwise: float) -> Floats:
    return np.asarray(np.divide(cost, mw, out=np.full(mw.shape, otherwise), where=mw > 0))
