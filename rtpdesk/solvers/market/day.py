"""One day's problem, and the parts of its answer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.market.network import Network


@dataclass(frozen=True, eq=False)
class Units:
    """Those that decide when to run, each copy alone: by unit, then by period. Output counts from the minimum up."""

    bus: Ints
    min_mw: Floats
    span_mw: Floats
    """Negative where the unit cannot run."""
    idle_cost: Floats
    """Of the whole period at the minimum."""
    step_mw: Floats
    step_cost: Floats
    """These two also by step."""
    rise_mw: Floats
    fall_mw: Floats
    """These two into each period."""
    first_mw: Floats
    last_mw: Floats
    """The most in the first and last period on. Negative where it cannot start or stop."""
    min_up: Floats
    min_down: Floats
    start_after: Floats
    start_cost: Floats
    """These two by unit and kind of start, rising."""
    initial_hours: Floats
    initial_mw: Floats
    """NaN if not known."""
    may_stop_at_once: Flags
    must_run: Flags
    holds_reserve: Flags
    daily_limit: Floats

    def __len__(self) -> int:
        return len(self.bus)

    def of(self, units: Ints | slice) -> "Units":
        return Units(*(each[units] for each in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Smooth:
    """Supply or curtailment with nothing to commit: by period, and by step."""

    bus: int
    must_mw: Floats
    must_cost: float
    step_mw: Floats
    step_cost: Floats
    daily_limit: float = np.inf
    makeup: float = 0.0
    makeup_mw: float = np.inf


@dataclass(frozen=True)
class Battery:
    bus: int
    power_mw: float
    energy_mwh: float
    efficiency: float


@dataclass(frozen=True, eq=False)
class Day:
    hours: Floats
    demand_mw: Floats
    """By bus and period."""
    reserve_mw: Floats
    units: Units
    smooth: list[Smooth]
    batteries: list[Battery]
    network: Network

    @cached_property
    def clock(self) -> Floats:
        """When each period begins, and the last one ends."""
        return np.append(0, np.cumsum(self.hours))

    def at_buses(self, bus: Ints, mw: Floats) -> Floats:
        total = np.zeros_like(self.demand_mw)
        np.add.at(total, bus, mw)
        return total


@dataclass(frozen=True, eq=False)
class Prices:
    energy: Floats
    """By bus and period."""
    reserve: Floats


@dataclass(frozen=True, eq=False)
class Schedules:
    """By schedule, then by period. A unit may have several."""

    unit: Ints
    on: Flags
    mw: Floats
    reserve_mw: Floats
    cost: Floats

    def __len__(self) -> int:
        return len(self.unit)

    def of(self, rows: Ints | Flags) -> "Schedules":
        return Schedules(*(each[rows] for each in vars(self).values()))

    def revenue(self, day: Day, prices: Prices) -> Floats:
        energy = np.einsum("st,st->s", self.mw, (prices.energy * day.hours)[day.units.bus[self.unit]])
        return np.asarray(energy + self.reserve_mw @ (prices.reserve * day.hours))

    def profit(self, day: Day, prices: Prices) -> Floats:
        return self.revenue(day, prices) - self.cost


def together(*parts: Schedules) -> Schedules:
    return Schedules(*(np.concatenate(each) for each in zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass(frozen=True, eq=False)
class Rest:
    """What the smooth resources, then the batteries, do: by each and by period."""

    given_mw: Floats
    taken_mw: Floats
    cost: Floats
    level_mwh: Floats
    """By battery."""


@dataclass(frozen=True, eq=False)
class Mix:
    """Each unit's weights sum to 1. In a schedule, it has one."""

    schedules: Schedules
    weight: Floats
    rest: Rest

    @property
    def cost(self) -> float:
        return float(self.weight @ self.schedules.cost + self.rest.cost.sum())


class ImbalanceError(Exception):
    def __init__(self, short_mw: Floats, reserve_short_mw: Floats) -> None:
        super().__init__(short_mw, reserve_short_mw)
        self.short_mw, self.reserve_short_mw = short_mw, reserve_short_mw
        """The first is by bus and period, and negative for an excess."""


class StuckUnitError(Exception):
    """The unit of that number has no schedule at all."""
