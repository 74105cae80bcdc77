"""Oren's priority service: which tier each load takes, and the charges that sort the loads by their outage cost.

Tiers run from the most reliable to the least. Money is per MW a year; a load's cost is per MW for one interruption, and
is infinite if the load is firm.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rtpdesk.arrays import Floats, Ints

# The best menu of n tiers is searched exactly among this many places to part them.
MOST_CUTS = 500


def yearly_costs(cost: Floats, interruptions: Floats, charge: Floats) -> Floats:
    """Table 3, by load and tier."""
    return charge + np.multiply(
        cost[:, None], interruptions, out=np.zeros((len(cost), len(charge))), where=interruptions > 0
    )


def choices(costs: Floats) -> Ints:
    """A load that is indifferent takes the more reliable tier, so that no relief is counted on that it need not
    give."""
    least = costs.min(axis=1, keepdims=True)
    return np.asarray((costs <= least + 1e-11 * abs(least)).argmax(axis=1))


def charge_ranges(costs: Floats, tier: Ints, charge: Floats) -> tuple[Floats, Floats]:
    """How far each charge can move, the others staying, before some load changes tier."""
    own = tier[:, None] == np.arange(len(charge))
    paid = costs[own]
    next_best = np.where(own, np.inf, costs).min(axis=1)
    down = np.where(own, np.inf, costs - paid[:, None]).min(axis=0)
    up = np.where(own, (next_best - paid)[:, None], np.inf).min(axis=0)
    return charge - down, charge + up


@dataclass(frozen=True, eq=False)
class Valuations:
    """The loads that can be interrupted, cheapest first, those of equal cost together."""

    cost: Floats
    edges: Floats
    """The MW up to each cost, from 0."""

    @classmethod
    def of(cls, mw: Floats, cost: Floats) -> "Valuations":
        kept = np.isfinite(cost) & (mw > 0)
        distinct, inverse = np.unique(cost[kept], return_inverse=True)
        return cls(distinct, np.append(0, np.cumsum(np.bincount(inverse, mw[kept]))))

    def cost_of(self, relief_mw: Floats) -> Floats:
        """Of one interruption of the cheapest so many MW."""
        return np.asarray(np.interp(relief_mw, self.edges, self._running_cost))

    def either_side(self, relief_mw: Floats) -> tuple[Floats, Floats]:
        """The costs of the last load needed for that relief, and of the next.

        Past the dearest, twice its cost stands in.
        """
        needed = np.minimum(np.searchsorted(self.edges, relief_mw * (1 - 1e-12)), len(self.cost))
        padded = np.concatenate([[0], self.cost, [2 * self.cost.max(initial=0) or 1.0]])
        return padded[needed], padded[needed + 1]

    @cached_property
    def _running_cost(self) -> Floats:
        return np.append(0, np.cumsum(self.cost * np.diff(self.edges)))


def design_charges(valuations: Valuations, interruptions: Floats, relief_mw: Floats, given: Floats) -> Floats:
    """Fills the NaNs.

    Each step in charge lies midway in its range, or as far along as given charges either side require.
    """
    low, high = (np.diff(interruptions) * each for each in valuations.either_side(relief_mw[1:]))
    charge = given.copy()
    charge[-1] = np.nan_to_num(charge[-1])
    known = np.flatnonzero(np.isfinite(charge))
    for first, last in pairwise([-1, *known]):
        steps, along = slice(max(first, 0), last), 0.5
        if first >= 0 and last > first + 1:
            along = float((charge[first] - charge[last] - low[steps].sum()) / ((high - low)[steps].sum() or 1.0))
        rise = np.cumsum((low + min(max(along, 0), 1) * (high - low))[steps][::-1])[::-1]
        charge[first + 1 : last] = charge[last] + rise[int(first >= 0) :]
    return charge


def interrupted_mw(interruptions: Floats, relief_mw: Floats) -> float:
    """MW interrupted in a year, counting each time."""
    return float(np.diff(interruptions, prepend=0.0) @ relief_mw)


def continuous_tariff(
    valuations: Valuations, interruptions: Floats, relief_mw: Floats, points: int = 20
) -> tuple[Floats, Floats]:
    """Section 4, with the target joined by straight lines: the charge rises by the marginal load's cost for each
    interruption spared. Returns interruptions and the charge above that of the least reliable tier."""
    often = (
        np.unique(np.linspace(interruptions[:-1], interruptions[1:], points + 1))
        if len(interruptions) > 1
        else interruptions
    )
    mw = np.interp(often, interruptions, relief_mw)
    width = -np.diff(mw)
    marginal = np.divide(
        -np.diff(valuations.cost_of(mw)), width, out=valuations.either_side(mw[1:])[0], where=width > 1e-9 * mw[0]
    )
    return often, np.append(np.cumsum((marginal * np.diff(often))[::-1])[::-1], 0)


@dataclass(frozen=True, eq=False)
class Coarse:
    """The best menus of 1, 2, ... tiers that meet a target, loads being interrupted at random within a tier."""

    relief_mw: list[Floats]
    interruptions: list[Floats]
    cost: Floats
    least_cost: float
    """With as many tiers as it takes."""
    exact: bool

    @property
    def efficiency(self) -> Floats:
        gain = self.cost[0] - self.least_cost
        return (self.cost[0] - self.cost) / gain if gain > 1e-12 * self.cost[0] else np.ones(len(self.cost))


def coarse_menus(valuations: Valuations, interruptions: Floats, relief_mw: Floats, most_tiers: int) -> Coarse:
    """Between the edges of loads and of the target the cost is concave in a cut's place, so only edges need trying."""
    target = np.minimum(relief_mw, valuations.edges[-1])
    edges = np.union1d(valuations.edges, target)
    exact = len(edges) <= MOST_CUTS
    if not exact:
        by_cost = np.searchsorted(
            valuations.cost_of(edges), np.linspace(0, valuations.cost_of(edges[-1:])[0], MOST_CUTS // 2)[1:-1]
        )
        edges = np.union1d(
            edges[np.append(np.linspace(0, len(edges) - 1, MOST_CUTS // 2).astype(int), by_cost)], target
        )
    cost, calls = valuations.cost_of(edges), np.minimum(edges[:, None], target) @ np.diff(interruptions, prepend=0.0)
    width = edges - edges[:, None]
    tier_cost = np.divide(
        (cost - cost[:, None]) * (calls - calls[:, None]), width, out=np.full(width.shape, np.inf), where=width > 0
    )
    np.fill_diagonal(tier_cost, 0)
    best, before, found = np.append(0, np.full(len(edges) - 1, np.inf)), list[Ints](), list[tuple[Ints, float]]()
    for _ in range(most_tiers):
        totals = best[:, None] + tier_cost
        best, cuts = totals.min(axis=0), [len(edges) - 1]
        before.append(totals.argmin(axis=0))
        for each in reversed(before):
            cuts.append(int(each[cuts[-1]]))
        found.append((np.unique(cuts)[::-1], float(best[-1])))
    return Coarse(
        [edges[at[:-1]] for at, _ in found],
        [np.diff(calls[at]) / np.diff(edges[at]) for at, _ in found],
        np.array([total for _, total in found]),
        float(np.diff(interruptions, prepend=0.0) @ valuations.cost_of(target)),
        exact,
    )
