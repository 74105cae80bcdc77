"""The problem and its answer, as arrays.

Units and curtailable loads are alike here: each is a resource that helps to meet the load. It may be taken on for the
contract period, then committed for a day, then called in a period.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Commitment:
    """How many of each resource's identical copies are in use."""

    daily: Floats
    """By day and resource."""
    annual: Floats
    other: Floats
    """By resource: those on the other service."""

    @classmethod
    def of(cls, daily: Floats, other: Floats) -> "Commitment":
        """Takes on for the contract period only what some day commits."""
        return cls(daily, daily.max(axis=0), other)


@dataclass(frozen=True, eq=False)
class Storage:
    power_mw: Floats
    energy_mwh: Floats
    efficiency: Floats


@dataclass(frozen=True, eq=False)
class Shifts:
    """Energy moved within a day: by period and store, and by period and resource."""

    charge_mw: Floats
    discharge_mw: Floats
    level_mwh: Floats
    makeup_mw: Floats


@dataclass(frozen=True, eq=False)
class Plan:
    commitment: Commitment
    shifts: Shifts
    step_mw: Floats
    """By period and step: output above the minimum."""
    price: Floats
    limit_price: Floats
    """By resource: what a further MWh of its energy limit is worth."""


@dataclass(frozen=True, eq=False)
class System:
    """Every figure of a resource is for one of its `count` copies. No cost is negative, except `other_cost`."""

    weight: Floats
    """By day."""
    day: Ints
    hours: Floats
    load_mw: Floats
    """These three by period, in order of day."""
    count: Floats
    annual_cost: Floats
    energy_limit: Floats
    other_cost: Floats
    """These four by resource. No limit, and no other service, are infinite."""
    daily_cost: Floats
    """By day and resource, with the energy cost of the minimum output."""
    min_mw: Floats
    other_mw: Floats
    """These two by period and resource. The second is the load that leaves with the other service."""
    owner: Ints
    """By step, in order of resource. Every resource has a step."""
    step_mw: Floats
    step_cost: Floats
    """These two by period and step: the cost curve above the minimum."""
    daily_limit: Floats
    """By day and resource."""
    max_events: Floats
    max_hours: Floats
    makeup: Floats
    makeup_mw: Floats
    """These four by resource. Only loads have them, and a load has one copy and one step."""
    storage: Storage

    @cached_property
    def weighted_hours(self) -> Floats:
        return self.weight[self.day] * self.hours

    @cached_property
    def first_periods(self) -> Ints:
        return np.searchsorted(self.day, np.arange(len(self.weight)))

    @cached_property
    def first_steps(self) -> Ints:
        return np.searchsorted(self.owner, np.arange(len(self.count)))

    @cached_property
    def capacity_mw(self) -> Floats:
        return self.min_mw + self.by_resource(self.step_mw)

    @cached_property
    def limited(self) -> Flags:
        return np.isfinite(self.energy_limit)

    @cached_property
    def total_limit(self) -> Floats:
        """The energy limit of all the copies together."""
        return np.where(self.limited, self.count, 1) * self.energy_limit

    @cached_property
    def daily_limited(self) -> Flags:
        return np.asarray(np.isfinite(self.daily_limit).any(axis=0))

    @cached_property
    def has_contract(self) -> Flags:
        return np.isfinite(self.max_events) | np.isfinite(self.max_hours) | (self.makeup > 0)

    @cached_property
    def linked(self) -> Flags:
        """Whether a resource's periods depend on each other, so that the merit order cannot dispatch it."""
        return self.limited | self.daily_limited | self.has_contract

    @property
    def flexible(self) -> bool:
        """Whether it goes beyond Smith's model, whose dual has a closed form."""
        return bool(self.storage.power_mw.size or self.daily_limited.any() or self.has_contract.any())

    @cached_property
    def budgets(self) -> Floats:
        """Every limit over the contract period: of energy, then of events, then of full-load hours."""
        limits = np.concatenate([self.total_limit, self.max_events, self.max_hours])
        return np.asarray(limits[np.isfinite(limits)])

    @cached_property
    def full_load_hours(self) -> Floats:
        """By period and resource: what a MW counts against `max_hours`."""
        return np.divide(
            self.weighted_hours[:, None], self.capacity_mw, out=np.zeros_like(self.min_mw), where=self.capacity_mw > 0
        )

    def budget_use(self, daily: Floats, output_mw: Floats) -> Floats:
        """By day and budget."""
        timed = np.isfinite(self.max_hours)
        energy = self.by_day(self.weighted_hours[:, None] * output_mw[:, self.limited])
        hours = self.by_day(self.full_load_hours[:, timed] * output_mw[:, timed]) if timed.any() else energy[:, :0]
        return np.hstack([energy, self.weight[:, None] * daily[:, np.isfinite(self.max_events)], hours])

    @cached_property
    def has_other(self) -> Flags:
        return np.isfinite(self.other_cost)

    @cached_property
    def decides_annually(self) -> Flags:
        return (self.annual_cost > 0) | self.has_other

    @cached_property
    def decides_daily(self) -> Flags:
        """The others lose nothing by being committed in full, always."""
        uses_limit = (self.linked & self.min_mw.any(axis=0)) | np.isfinite(self.max_events)
        return np.asarray(self.decides_annually | uses_limit | self.daily_cost.any(axis=0))

    def by_resource(self, by_step: Floats) -> Floats:
        return np.add.reduceat(by_step, self.first_steps, axis=1)

    def by_day(self, by_period: Floats) -> Floats:
        return np.add.reduceat(by_period, self.first_periods, axis=0)

    def on_days(self, first: int, last: int) -> "System":
        """The days from `first` up to, but not including, `last`."""
        periods = slice(*np.searchsorted(self.day, [first, last]))
        by_period = ("hours", "load_mw", "min_mw", "other_mw", "step_mw", "step_cost")
        return replace(
            self,
            weight=self.weight[first:last],
            daily_cost=self.daily_cost[first:last],
            daily_limit=self.daily_limit[first:last],
            day=self.day[periods] - first,
            **{name: getattr(self, name)[periods] for name in by_period},
        )

    def of_resources(self, resources: Ints) -> "System":
        """Those resources, in that order. One may be named twice."""
        steps = self.steps_of(resources)
        by_resource = ("count", "annual_cost", "energy_limit", "other_cost", "daily_cost", "min_mw", "other_mw")
        contract = ("daily_limit", "max_events", "max_hours", "makeup", "makeup_mw")
        return replace(
            self,
            owner=np.repeat(np.arange(len(resources)), np.bincount(self.owner)[resources]),
            step_mw=self.step_mw[:, steps],
            step_cost=self.step_cost[:, steps],
            **{name: getattr(self, name)[..., resources] for name in (*by_resource, *contract)},
        )

    def steps_of(self, resources: Ints) -> Ints:
        ends = np.append(self.first_steps[1:], len(self.owner))
        return np.concatenate([np.arange(self.first_steps[each], ends[each]) for each in resources])

    def without_costs(self) -> "System":
        costs = {name: np.zeros_like(getattr(self, name)) for name in ("annual_cost", "daily_cost", "step_cost")}
        return replace(self, other_cost=np.where(self.has_other, 0.0, np.inf), **costs)

    def fixed_cost(self, commitment: Commitment) -> float:
        daily = self.weight @ (self.daily_cost * commitment.daily).sum(axis=1)
        other = self.other_cost[self.has_other] @ commitment.other[self.has_other]
        return float(daily + self.annual_cost @ commitment.annual + other)

    def cost(self, plan: Plan) -> float:
        running = self.weighted_hours @ np.einsum("ts,ts->t", self.step_cost, plan.step_mw)
        return self.fixed_cost(plan.commitment) + float(running)

    def output_mw(self, plan: Plan) -> Floats:
        """By period and resource."""
        return self.min_mw * plan.commitment.daily[self.day] + self.by_resource(plan.step_mw)

    def shortage_mw(self, plan: Plan) -> Floats:
        left = self.load_mw - self.other_mw @ plan.commitment.other - self.output_mw(plan).sum(axis=1)
        shifts = plan.shifts
        left += shifts.makeup_mw.sum(axis=1) + (shifts.charge_mw - shifts.discharge_mw).sum(axis=1)
        return np.asarray(np.maximum(left, 0))

    @cached_property
    def negligible_mw(self) -> float:
        return 1e-8 * float(abs(self.load_mw).max())


class ShortageError(Exception):
    """No plan serves the load."""

    def __init__(self, shortage_mw: Floats, by_limits: bool) -> None:
        super().__init__(shortage_mw, by_limits)
        self.shortage_mw = shortage_mw
        """By period, in the plan that falls short by least."""
        self.by_limits = by_limits
        """Whether capacity would suffice but for the energy limits."""
