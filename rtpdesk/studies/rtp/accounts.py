"""What a plan means for each unit and load, worked out from the inputs alone. It shares no code with the solvers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.timeline import Timeline
from rtpdesk.studies.rtp.own_best import Best, best_of_resource, best_of_store
from rtpdesk.studies.rtp.resources import Resource, Store


@dataclass(frozen=True, eq=False)
class Account:
    """One resource, all its copies together. For a load, output is curtailment."""

    resource: Resource
    timeline: Timeline
    price: Floats
    output_mw: Floats
    makeup_mw: Floats
    """These three by period."""
    daily: Floats
    annual: float
    other: float
    limit_price: float

    @cached_property
    def energy_mwh(self) -> float:
        return float(self.timeline.weighted_hours @ self.output_mw)

    @cached_property
    def earnings(self) -> float:
        """A unit's sales, or the part of its bill that a load avoids."""
        return self._valued(self.output_mw - self.makeup_mw)

    @cached_property
    def cost(self) -> float:
        """Output fills the committed share of each step in order."""
        resource, timeline = self.resource, self.timeline
        steps = resource.step_mw * self.daily[timeline.day, None]
        filled = np.clip(self.output_mw[:, None] - (np.cumsum(steps, axis=1) - steps), 0, steps)
        running = timeline.weighted_hours @ (filled * resource.step_cost).sum(axis=1) - resource.credit
        return float(
            running + timeline.weight @ (resource.daily_cost * self.daily) + resource.annual_cost * self.annual
        )

    @property
    def other_cost(self) -> float:
        return self.resource.other_cost * self.other if self.other else 0.0

    @cached_property
    def demand_mw(self) -> Floats:
        """What stays on real-time prices, before curtailment."""
        return self.resource.demand_mw * (1 - self.other)

    @cached_property
    def served_mwh(self) -> float:
        return float(self.timeline.weighted_hours @ (self.demand_mw + self.makeup_mw)) - self.energy_mwh

    @cached_property
    def bill(self) -> float:
        return self._valued(self.demand_mw) - self.earnings

    @property
    def rent(self) -> float:
        """A unit's profit, or a load's saving over buying all its demand at these prices."""
        return self.earnings - self.cost + self.other * self._valued(self.resource.demand_mw) - self.other_cost

    @property
    def best_rent(self) -> float:
        """No plan of its own earns one copy more at these prices: (18), (21) and the worth of its limit."""
        if self.resource.flexible:
            return self.own_best.rent
        limit_worth = self.limit_price * self.resource.energy_limit if self.limit_price else 0.0
        return max(0.0, self.annual_surplus, self.other_saving) + limit_worth + self.resource.credit

    @cached_property
    def own_best(self) -> Best:
        return best_of_resource(self.resource, self.timeline, self.price)

    @property
    def curtailed_mw(self) -> Floats:
        return self.output_mw * (not self.resource.responds)

    @cached_property
    def daily_surplus(self) -> Floats:
        """Equations (16) and (17) for one copy, by day. Output up to the minimum is sold even at a loss."""
        resource = self.resource
        gain = self.price[:, None] - self.limit_price - resource.step_cost
        below = np.cumsum(resource.step_mw, axis=1) - resource.step_mw
        sold = np.where(gain > 0, resource.step_mw, np.clip(resource.min_mw[:, None] - below, 0, resource.step_mw))
        return self.timeline.by_day(self.timeline.hours * (gain * sold).sum(axis=1)) - resource.daily_cost

    @cached_property
    def annual_surplus(self) -> float:
        return float(self.timeline.weight @ np.maximum(self.daily_surplus, 0)) - self.resource.annual_cost

    @cached_property
    def other_saving(self) -> float:
        return self._valued(self.resource.demand_mw) - self.resource.other_cost

    def willing_mw(self, slack: float, annual_is_fixed: bool = False) -> Floats:
        """By period, the most that it would supply or shed of its own accord, a loss within `slack` being none."""
        resource, count = self.resource, self.annual if annual_is_fixed else self.resource.count
        pays = (self.price[:, None] - self.limit_price) * (1 + 1e-7) + 1e-12 * self.limit_price >= resource.step_cost
        offered = np.maximum((resource.step_mw * pays).sum(axis=1), resource.min_mw)
        offered = count * offered * (self.daily_surplus * self.timeline.weight >= -slack)[self.timeline.day]
        if annual_is_fixed:
            return np.asarray(offered + self.other * resource.demand_mw)
        if self.other_saving >= max(self.annual_surplus, 0) - slack:
            return resource.demand_mw
        return np.asarray(offered * (self.annual_surplus >= -slack))

    def _valued(self, mw: Floats) -> float:
        return float(self.timeline.weighted_hours @ (self.price * mw))


@dataclass(frozen=True, eq=False)
class StoreAccount:
    store: Store
    timeline: Timeline
    price: Floats
    charge_mw: Floats
    discharge_mw: Floats
    level_mwh: Floats
    """At the end of each period."""

    @property
    def rent(self) -> float:
        return float(self.timeline.weighted_hours @ (self.price * (self.discharge_mw - self.charge_mw)))

    @cached_property
    def own_best(self) -> Best:
        return best_of_store(self.store, self.timeline, self.price)


@dataclass(frozen=True, eq=False)
class Books:
    """Every account, and the totals that the solver reported."""

    timeline: Timeline
    price: Floats
    accounts: tuple[Account, ...]
    stores: tuple[StoreAccount, ...]
    total_cost: float
    lower_bound: float

    @cached_property
    def units(self) -> list[Account]:
        return [each for each in self.accounts if not each.resource.is_load]

    @cached_property
    def loads(self) -> list[Account]:
        return [each for each in self.accounts if each.resource.is_load]

    @cached_property
    def demand_mw(self) -> Floats:
        """All load, that on the other service included."""
        return self._sum([each.resource.demand_mw for each in self.loads])

    @cached_property
    def load_mw(self) -> Floats:
        return self._sum([each.demand_mw + each.makeup_mw - each.output_mw + each.curtailed_mw for each in self.loads])

    @cached_property
    def supply_mw(self) -> Floats:
        """With storage, less what it takes in."""
        return self._sum([each.output_mw for each in self.units] + [s.discharge_mw - s.charge_mw for s in self.stores])

    @cached_property
    def curtailed_mw(self) -> Floats:
        return self._sum([each.curtailed_mw for each in self.loads])

    @property
    def revenue(self) -> float:
        return sum(each.bill for each in self.loads)

    @property
    def supply_cost(self) -> float:
        return sum(each.cost for each in self.units)

    @property
    def curtailment_cost(self) -> float:
        return sum(each.cost for each in self.loads)

    @property
    def other_cost(self) -> float:
        return sum(each.other_cost for each in self.loads)

    @cached_property
    def full_bill(self) -> float:
        """All the demand at these prices."""
        return float(self.timeline.weighted_hours @ (self.price * self.demand_mw))

    @property
    def negligible_money(self) -> float:
        return 1e-6 * max(sum(abs(each.cost) + abs(each.other_cost) for each in self.accounts), self.full_bill, 1e-6)

    @property
    def negligible_mw(self) -> float:
        return 1e-6 * max(float(self.demand_mw.max()), 1e-3)

    def unwilling_mw(self, annual_is_fixed: bool = False) -> Floats:
        """By period, the load left unmet if everyone did only what the prices pay for."""
        slack = 1e-2 * self.negligible_money
        return self.demand_mw - self._sum([each.willing_mw(slack, annual_is_fixed) for each in self.accounts])

    def _sum(self, series: list[Floats]) -> Floats:
        return sum(series, np.zeros(len(self.timeline)))
