"""The distribution of supply from units that fail independently, and the loss of load that follows."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.progress import Progress

# A long distribution drops outages rarer than this: they are far beneath double precision in every result.
NEGLIGIBLE, LONG = 1e-40, 4096
# Supply that equals the load serves it, and rounding must not say otherwise.
TIE_MW = 1e-9


@dataclass(frozen=True, eq=False)
class Distribution:
    mw: Floats
    """Each level that supply can take, rising."""
    probability: Floats

    @cached_property
    def below(self) -> Floats:
        """The chance of supply below each level, summed from the rare end to keep its digits; and then 1."""
        return np.concatenate([[0.0], np.cumsum(self.probability)])

    @cached_property
    def reliability(self) -> Floats:
        """The chance of at least each level."""
        return np.where(self.below[:-1] < 0.5, 1 - self.below[:-1], np.cumsum(self.probability[::-1])[::-1])

    def loss_chance(self, load_mw: Floats) -> Floats:
        return self.below[np.searchsorted(self.mw, load_mw - TIE_MW)]

    def unserved_mw(self, load_mw: Floats) -> Floats:
        """The integral of the loss chance up to the load."""
        at = np.searchsorted(self.mw, load_mw - TIE_MW)
        up_to_level = np.concatenate([[0.0, 0.0], np.cumsum(self.below[1:-1] * np.diff(self.mw))])
        return np.asarray(up_to_level[at] + self.below[at] * (load_mw - self.mw[at - 1]))


@dataclass(frozen=True, eq=False)
class Supply:
    """Units of fixed capacity, and the states that the others can be in, period by period."""

    grid_mw: float
    fixed: Distribution
    period: Ints
    varying_mw: Floats
    chance: Floats
    """These three by state."""

    def loss_chance(self, load_mw: Floats) -> Floats:
        return self._by_period(self.fixed.loss_chance(load_mw[self.period] - self.varying_mw))

    def unserved_mw(self, load_mw: Floats) -> Floats:
        return self._by_period(self.fixed.unserved_mw(load_mw[self.period] - self.varying_mw))

    def overall(self, hours: Floats) -> Distribution:
        """Supply in an hour picked at random."""
        if not self.varying_mw.any():
            return self.fixed
        varying = np.bincount(on_grid(self.varying_mw, self.grid_mw), self.chance * hours[self.period] / hours.sum())
        steps = on_grid(self.fixed.mw, self.grid_mw)
        # The lowest level may lie far below the rest.
        lowest, rest = self.fixed.probability[0] * varying, np.zeros(steps[-1] + len(varying))
        if len(steps) > 1:
            rest[steps[1] :] = np.convolve(np.bincount(steps[1:] - steps[1], self.fixed.probability[1:]), varying)
        rest[steps[0] : steps[0] + len(varying)] += lowest
        return Distribution(_in_mw(np.flatnonzero(rest), self.grid_mw), rest[rest > 0])

    def _by_period(self, by_state: Floats) -> Floats:
        return np.bincount(self.period, self.chance * by_state).astype(float)


def on_grid(mw: Floats, grid_mw: float) -> Ints:
    """Whole grid steps, rounded down."""
    return np.asarray(np.floor(mw / grid_mw + 1e-7).astype(int))


def convolve(sizes: Iterable[int], rates: Iterable[float], grid_mw: float) -> Distribution:
    """One size, in grid steps, and one outage rate for each unit. It works on the capacity that is out."""
    chance, most, certain, dropped = np.ones(1), 0, 0, 0.0
    for size, rate in zip(sizes, rates, strict=True):
        most, certain = most + size * (rate < 1), certain + size * (rate == 0)
        if size and 0 < rate < 1:
            longer = np.zeros(len(chance) + size)
            np.multiply(chance, 1 - rate, out=longer[: len(chance)])
            longer[size:] += rate * chance
            kept = len(longer) - (int((longer[::-1] > NEGLIGIBLE).argmax()) if len(longer) > LONG else 0)
            chance, dropped = longer[:kept], dropped + float(longer[kept:].sum())
    out = np.flatnonzero(chance)[::-1]
    steps, probability = most - out, chance[out]
    if steps[0] > certain:  # What was dropped counts as losing every unit that can fail.
        steps, probability = np.append(certain, steps), np.append(max(dropped, 1e-300), probability)
    return Distribution(_in_mw(steps, grid_mw), probability)


def build_supply(
    fixed_mw: Floats, fixed_rate: Floats, mw: Floats, rate: Floats, grid_mw: float, progress: Progress
) -> Supply:
    """`mw` is by period and varying unit. Those that never fail enter exactly, off the grid."""
    order = np.argsort(fixed_mw)  # Small units first keep the array short for longest.
    fixed = convolve(on_grid(fixed_mw[order], grid_mw).tolist(), fixed_rate[order].tolist(), grid_mw)
    certain = mw[:, rate == 0].sum(axis=1)
    if not rate.any():
        return Supply(grid_mw, fixed, np.arange(len(mw)), certain, np.ones(len(mw)))
    fleets, fleet_of = np.unique(on_grid(mw[:, rate > 0], grid_mw), axis=0, return_inverse=True)
    parts: list[Distribution] = []
    for sizes in fleets.tolist():
        progress.raise_if_stopping()
        progress.advance(len(parts) / len(fleets))
        parts.append(convolve(sizes, rate[rate > 0].tolist(), grid_mw))
    states = [parts[each] for each in fleet_of.ravel()]
    period = np.repeat(np.arange(len(mw)), [len(each.mw) for each in states])
    varying_mw = certain[period] + np.concatenate([each.mw for each in states])
    return Supply(grid_mw, fixed, period, varying_mw, np.concatenate([each.probability for each in states]))


def equivalent_firm_mw(supply: Supply, hours: Floats, load_mw: Floats, relieved_mw: Floats) -> float:
    """The least firm capacity that cuts loss-of-load hours as far as the relief does."""
    wanted = hours @ supply.loss_chance(relieved_mw) * (1 + 1e-12)
    low, high = 0.0, float((load_mw - relieved_mw).max())
    if hours @ supply.loss_chance(load_mw) <= wanted:
        return 0.0
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (low, middle) if hours @ supply.loss_chance(load_mw - middle) <= wanted else (middle, high)
    return round(high, 6)


def _in_mw(steps: Ints, grid_mw: float) -> Floats:
    return np.asarray(np.round(steps * grid_mw, 9))
