"""The proof of the curve, the staircase and the loss of load, each by another route than the solver's."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import number
from rtpdesk.studies.availability.fleet import Availability
from rtpdesk.studies.result import Check, agreement


def curve_checks(found: Availability, hours: Floats) -> Iterator[Check]:
    """Independent units multiply their generating functions, which pins the whole distribution and not just its
    mean."""
    curve, fleet, grid = found.curve, found.fleet, found.supply.grid_mw
    yield agreement("The chances sum to 1", "sum", float(curve.probability.sum()), "wanted", 1.0)

    def rounded(mw: Floats) -> Floats:
        return np.floor(mw / grid + 1e-7) * grid

    fails = fleet.varying_rate > 0
    fixed, varying, certain = (
        rounded(fleet.fixed_mw),
        rounded(fleet.varying_mw[:, fails]),
        rounded(fleet.varying_mw[:, ~fails].sum(axis=1)),
    )
    rate = fleet.varying_rate[fails]
    mean = fixed @ (1 - fleet.fixed_rate) + np.average(varying @ (1 - rate) + certain, weights=hours)
    yield agreement(
        "Mean supply matches the units",
        "from the curve",
        float(curve.mw @ curve.probability),
        "from the units",
        float(mean),
    )
    spread, worst = np.sqrt(curve.probability @ (curve.mw - mean) ** 2) + grid, 0.0
    for turn in 1j * np.array([0.5, 1, 2, 5]) / spread:
        by_period = (rate + (1 - rate) * np.exp(turn * varying)).prod(axis=1) * np.exp(turn * certain)
        wanted = (fleet.fixed_rate + (1 - fleet.fixed_rate) * np.exp(turn * fixed)).prod() * np.average(
            by_period, weights=hours
        )
        worst = max(worst, abs(wanted - curve.probability @ np.exp(turn * curve.mw)))
    yield Check("The curve's shape matches the units", worst < 1e-8, f"largest difference {number(round(worst, 12))}")


def staircase_checks(found: Availability, firm_reliability: float, area: float) -> Iterator[Check]:
    mw, steps = found.curve.mw, found.curve.mw[found.levels]
    reached = np.append(np.cumsum(found.curve.probability[::-1])[::-1], 0)
    firm = found.levels[0]
    passed = reached[firm] >= firm_reliability - 1e-9 and reached[firm + 1] < firm_reliability + 1e-9
    yield Check(
        "The first step is the most that is firm",
        bool(passed),
        f"reached with chance {number(float(reached[firm]), 8)}",
    )
    recomputed = found.curve.probability @ np.append(0, steps)[np.searchsorted(steps, mw, side="right")]
    yield agreement("The staircase's area adds up", "reported", area, "recomputed", float(recomputed))
    gain = 0.0
    for at in range(1, len(steps)):
        after, end = (reached[found.levels[at + 1]], found.levels[at + 1]) if at + 1 < len(steps) else (0.0, len(mw))
        within = np.arange(found.levels[at - 1], end)
        own = (mw[within] - steps[at - 1]) * (reached[within] - after)
        gain = max(gain, float(own.max() - own[found.levels[at] - within[0]]))
    yield Check("No step gains by moving", gain <= 1e-9 * mw[-1], f"largest gain {number(round(gain, 9))} MW")


def loss_checks(found: Availability, hours: Floats, load_mw: Floats, lole: float, unserved: float) -> Iterator[Check]:
    """Sums over levels of supply, where the solver sums over periods."""
    supply = found.supply
    net = load_mw[supply.period] - supply.varying_mw
    order = np.argsort(-net)
    net, weight = net[order], (hours[supply.period] * supply.chance)[order]
    above = np.searchsorted(-net, -(supply.fixed.mw + 1e-9))
    time, energy = np.append(0, np.cumsum(weight))[above], np.append(0, np.cumsum(weight * net))[above]
    chance = supply.fixed.probability
    yield agreement("Loss-of-load hours add up", "reported", lole, "recomputed", float(chance @ time))
    yield agreement(
        "Unserved energy adds up", "reported", unserved, "recomputed", float(chance @ (energy - time * supply.fixed.mw))
    )
