"""The result's charts."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.studies.availability.fleet import Availability
from rtpdesk.studies.charts import INK, Axis, Chart, Plot, Series

SUPPLY = Axis("Supply", "MW")
_MOST_POINTS = 1500


def curve_charts(found: Availability, own: tuple[Floats, Floats] | None, firm_reliability: float) -> Iterator[Chart]:
    """`own` is the supply and reliability of the steps in the contingencies table."""
    curve, levels = found.curve, found.levels
    shown = np.flatnonzero((curve.below[1:] > (1 - firm_reliability) / 100) & (curve.reliability > 1e-6))
    shown = np.union1d(shown[:: max(1, len(shown) // _MOST_POINTS)], levels)
    stairs = [("Availability curve", curve.mw[shown], curve.reliability[shown], INK)]
    stairs.append((f"Best {len(levels)} steps", curve.mw[levels], curve.reliability[levels], 0))
    if own is not None:
        stairs.append(("Your contingencies", *own, 1))
    series = tuple(_steps(label, mw[mw > 0], reliability[mw > 0], colour) for label, mw, reliability, colour in stairs)
    yield Plot("Supply at each reliability", Axis("Reliability", "%"), SUPPLY, series)
    counts = np.arange(1.0, len(found.staircases) + 1)
    lost = area_lost(found)
    chosen = slice(found.steps - 1, found.steps)
    series = (Series("Best staircase", counts, lost), Series("Chosen", counts[chosen], lost[chosen], "points", 1))
    yield Plot("Supply left unsold, by number of steps", Axis("Steps", whole=True), Axis("Area lost", "MW"), series)


def area_lost(found: Availability) -> Floats:
    mean = float(found.curve.mw @ found.curve.probability)
    return np.array([max(mean - found.area(each), 0.0) for each in found.staircases])


def _steps(label: str, mw: Floats, reliability: Floats, colour: int) -> Series:
    """Drawn as a line through the corners, so that the axis need not start at zero."""
    x = np.column_stack([reliability, np.append(reliability[1:], 0)[: len(mw)]]).ravel()
    return Series(label, x, np.repeat(mw, 2), "dashed" if colour == 1 else "line", colour)
