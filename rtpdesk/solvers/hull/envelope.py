"""The exact least cost of every output of a fleet: piecewise linear, with jumps, and built up one unit at a time.

Each piece carries a label that leads back to the units that run on it.
"""

from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats, Ints

# Corners are rounded to this many places, so that sums in any order fall on the same one.
PLACES = 9


@dataclass(frozen=True, eq=False)
class Curve:
    """Corners, each with its own cost and the open line that follows it.

    An output that cannot be had costs infinity.
    """

    mw: Floats
    cost: Floats
    label: Ints
    base: Floats
    slope: Floats
    line_label: Ints

    @classmethod
    def of_nothing(cls) -> "Curve":
        zero, label = np.zeros(1), np.zeros(1, dtype=int)
        return cls(zero, zero, label, zero + np.inf, zero, label)

    def at(self, mw: Floats) -> "Curve":
        """The same curve with corners at those outputs.

        Below the first corner it reads the last line, which is infinite.
        """
        at = np.searchsorted(self.mw, mw, side="right") - 1
        corner, base, slope = self.mw[at] == mw, self.base[at], self.slope[at]
        cost, label = (
            np.where(corner, self.cost[at], base + slope * mw),
            np.where(corner, self.label[at], self.line_label[at]),
        )
        return Curve(mw, cost, label, base, slope, self.line_label[at])

    def shifted(self, mw: float, cost: float) -> "Curve":
        return replace(
            self, mw=np.round(self.mw + mw, PLACES), cost=self.cost + cost, base=self.base + cost - self.slope * mw
        )

    def relabelled(self, labels: Ints) -> "Curve":
        return replace(self, label=labels[self.label], line_label=labels[self.line_label])

    def with_step(self, mw: float, price: float) -> "Curve":
        """The step is left unused, used in full, or used in part with the rest of the fleet at a corner."""
        return lower(lower(self, self.shifted(mw, mw * price)), self._from_corners(mw, price))

    def _from_corners(self, width: float, price: float) -> "Curve":
        tie = _tie(self.cost)
        falls_after = (self.base + self.slope * self.mw <= self.cost + tie) & (self.slope < price)
        base, slope = np.roll(self.base, 1), np.roll(self.slope, 1)
        falls_before = (base + slope * self.mw <= self.cost + tie) & (slope > price)
        kept = np.isfinite(self.cost) & ~falls_after & ~falls_before
        starts, level, label = self.mw[kept], (self.cost - price * self.mw)[kept], self.label[kept]
        ends = np.round(starts + width, PLACES)
        mw, level, label = np.union1d(starts, ends), np.append(level, np.inf), np.append(label, 0)
        last = np.searchsorted(starts, mw, side="right")
        corner, line = (
            _least_in_ranges(level, np.searchsorted(ends, mw, side=side), last) for side in ("left", "right")
        )
        return Curve(mw, level[corner] + price * mw, label[corner], level[line], np.full(len(mw), price), label[line])


def lower(first: Curve, second: Curve) -> Curve:
    """Their lower envelope. The first wins a tie."""
    mw = np.union1d(first.mw, second.mw)
    one, two = first.at(mw), second.at(mw)
    both = np.flatnonzero(np.isfinite(one.base + two.base) & (one.slope != two.slope))
    crossing = np.round((two.base[both] - one.base[both]) / (one.slope - two.slope)[both], PLACES)
    inside = (crossing > mw[both] + 1e-8) & (crossing < mw[both + 1] - 1e-8)
    if inside.any():
        mw = np.insert(mw, both[inside] + 1, crossing[inside])
        one, two = first.at(mw), second.at(mw)
    middle = (mw + np.append(mw[1:], mw[-1])) / 2
    along = two.base + two.slope * middle
    line, corner = along + _tie(along) < one.base + one.slope * middle, two.cost + _tie(two.cost) < one.cost
    cost, label = np.where(corner, two.cost, one.cost), np.where(corner, two.label, one.label)
    base, slope, line_label = (
        np.where(line, getattr(two, name), getattr(one, name)) for name in ("base", "slope", "line_label")
    )
    return _without_idle_corners(Curve(mw, cost, label, base, slope, line_label))


def _without_idle_corners(curve: Curve) -> Curve:
    after = curve.base + curve.slope * curve.mw
    before = np.roll(curve.base, 1) + np.roll(curve.slope, 1) * curve.mw
    tie = _tie(curve.cost)
    same_line = (curve.slope == np.roll(curve.slope, 1)) & (curve.line_label == np.roll(curve.line_label, 1))
    level = (after <= curve.cost + tie) & (before <= curve.cost + tie)
    kept = ~(level & (same_line | np.isinf(curve.cost)))
    return Curve(*(each[kept] for each in vars(curve).values()))


def _tie(cost: Floats) -> Floats:
    return 1e-11 * abs(cost) + 1e-10


def _least_in_ranges(values: Floats, first: Ints, last: Ints) -> Ints:
    """Where the least value from each `first` up to `last` is; -1 for an empty range."""
    found, best, span = np.full(len(first), -1), np.arange(len(values)), 1
    while (wide := np.flatnonzero(last - first >= span)).size:
        left, right = best[first[wide]], best[last[wide] - span]
        found[wide] = np.where(values[right] < values[left], right, left)
        best, span = np.where(values[best[span:]] < values[best[:-span]], best[span:], best[:-span]), 2 * span
    return found
