"""The least-cost commitment (8) for many periods.

Only units with a minimum or a fixed cost have anything to decide, and they are mostly the same in every period. So
their exact cost curve is built once, and each period adds its wind, sun and other smooth supply to that.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.highs import InfeasibleError, Model
from rtpdesk.solvers.hull.envelope import PLACES, Curve, lower
from rtpdesk.solvers.hull.fleet import Fleet
from rtpdesk.solvers.progress import Progress
from rtpdesk.solvers.workers import thread_pool

GAP = 1e-10
# A curve is given up for HiGHS once it has cost about as much as solving its periods there would: this many corners for
# each period and unit, with a fixed charge for each array operation.
CORNERS_PER_SOLVE, OVERHEAD_CORNERS, MOST_CORNERS = 5000, 600, 500_000


class Scheduler:
    """Identical units are one kind. Periods with the same fleet and demand are solved once, whichever rule asks."""

    def __init__(self, fleet: Fleet, progress: Progress) -> None:
        self._count, self._progress = fleet.count, progress
        self._fleet, self._kind = fleet.merged()
        self._lumpy = np.logical_or(self._fleet.min_mw.any(axis=0), self._fleet.fixed_cost.any(axis=0))
        self._alike, self._lumps_alike = (
            _first_alike(self._fleet, self._lumpy | True),
            _first_alike(self._fleet, self._lumpy),
        )
        self._curves: dict[int, _Commitments | None] = {}
        self._solved: dict[tuple[int, float], Floats] = {}

    def running(self, periods: Ints, demand_mw: Floats) -> Floats:
        """How many of each unit run, by entry and unit; NaN where no commitment meets the demand."""
        keys = list(zip(self._alike[periods].tolist(), np.round(demand_mw, PLACES).tolist(), strict=True))
        by_fleet = defaultdict(list)
        for key in dict.fromkeys(key for key in keys if key not in self._solved):
            by_fleet[int(self._lumps_alike[key[0]])].append(key)
        left = [key for first, wanted in by_fleet.items() for key in self._from_curve(first, wanted)]
        with thread_pool() as pool:
            for done, (key, found) in enumerate(zip(left, pool.map(self._by_highs, left), strict=True)):
                self._solved[key] = found
                self._progress.advance(done / len(left))
        # The copies that run are taken from the first rows of their kind.
        before = np.tril(self._kind[:, None] == self._kind, -1) @ self._count
        return np.asarray(
            np.clip(np.array([self._solved[key] for key in keys])[:, self._kind] - before, 0, self._count)
        )

    def _from_curve(self, first: int, keys: list[tuple[int, float]]) -> list[tuple[int, float]]:
        """Returns those that are left for HiGHS."""
        fleet, smooth = self._fleet, ~self._lumpy[self._fleet.owner]
        if self._curves.get(first) is None:
            budget = CORNERS_PER_SOLVE * len(keys) * len(fleet.count)
            self._curves[first] = _build(fleet.at(np.array([first])), self._lumpy, budget, self._progress)
        if (commitments := self._curves[first]) is None:
            return keys
        for done, (period, mw) in enumerate(keys):
            self._progress.raise_if_stopping()
            self._progress.advance(done / len(keys))
            steps = fleet.step_mw[period, smooth] * fleet.count[fleet.owner[smooth]]
            self._solved[period, mw] = commitments.best(mw, steps, fleet.step_cost[period, smooth])
        return []

    def _by_highs(self, key: tuple[int, float]) -> Floats:
        self._progress.raise_if_stopping()
        running = integer_schedule(self._fleet.at(np.array([key[0]])), key[1], self._progress)
        return np.where(self._lumpy | np.isnan(running), running, self._fleet.count)


def _first_alike(fleet: Fleet, units: Flags) -> Ints:
    """For each period, the first in which those units are the same."""
    seen: dict[bytes, int] = {}
    steps = units[fleet.owner]
    parts = (fleet.min_mw[:, units], fleet.fixed_cost[:, units], fleet.step_mw[:, steps], fleet.step_cost[:, steps])
    varying = np.hstack([each[:, (each != each[0]).any(axis=0)] for each in parts])
    return np.array([seen.setdefault(row.tobytes(), period) for period, row in enumerate(varying)])


@dataclass(frozen=True, eq=False)
class _Commitments:
    curve: Curve
    running: Floats
    """By label and unit."""

    def best(self, demand_mw: float, step_mw: Floats, step_cost: Floats) -> Floats:
        """With those smooth steps besides. At the optimum, one of the two curves is at a corner."""
        order, curve = np.argsort(step_cost), self.curve
        mw, cost = np.append(0, np.cumsum(step_mw[order])), np.append(0, np.cumsum((step_mw * step_cost)[order]))
        within = slice(*np.searchsorted(curve.mw, [demand_mw - mw[-1] - 1e-8, demand_mw + 1e-8]))
        between = curve.at(demand_mw - mw)
        totals = np.append(curve.cost[within] + np.interp(demand_mw - curve.mw[within], mw, cost), between.cost + cost)
        at = int(totals.argmin())
        return np.asarray(
            self.running[np.append(curve.label[within], between.label)[at]] * (1 if totals[at] < np.inf else np.nan)
        )


def _build(fleet: Fleet, lumpy: Flags, budget: float, progress: Progress) -> _Commitments | None:
    """For a fleet of one period. None if it outgrows the budget."""
    curve, running = Curve.of_nothing(), (fleet.count * ~lumpy)[None]
    copies = np.repeat(np.arange(len(lumpy)), (fleet.count * lumpy * (fleet.capacity_mw[0] > 0)).astype(int))
    # Large units first: small ones then fill in between, which keeps the curve short for longest.
    for done, unit in enumerate(copies[np.argsort(-fleet.capacity_mw[0, copies], kind="stable")]):
        progress.raise_if_stopping()
        progress.advance(done / len(copies))
        steps = np.flatnonzero((fleet.owner == unit) & (fleet.above_mw[0] > 10.0**-PLACES))
        work = (len(curve.mw) + OVERHEAD_CORNERS) * (1 + 3 * len(steps))
        if (budget := budget - work) < work * (len(copies) - done) / 2 or len(curve.mw) > MOST_CORNERS:
            return None
        on = curve.shifted(fleet.min_mw[0, unit], fleet.idle_cost[0, unit]).relabelled(
            np.arange(len(running)) + len(running)
        )
        for step in steps:
            on = on.with_step(fleet.above_mw[0, step], fleet.step_cost[0, step])
        curve = lower(curve, on)
        used = np.union1d(curve.label, curve.line_label)
        curve = curve.relabelled(np.searchsorted(used, np.arange(2 * len(running))))
        running = running[used % len(running)] + np.outer(used >= len(running), np.arange(len(lumpy)) == unit)
    return _Commitments(curve, running)


def integer_schedule(fleet: Fleet, demand_mw: float, progress: Progress) -> Floats:
    """One period by HiGHS."""
    model = Model(mip_rel_gap=GAP, mip_abs_gap=0.0, mip_feasibility_tolerance=1e-9)
    running, mw = (
        model.add_columns(fleet.idle_cost[0], upper=fleet.count * (fleet.capacity_mw[0] > 0)),
        model.add_columns(fleet.step_cost[0]),
    )
    steps, wanted = np.arange(len(mw)), np.array([demand_mw])
    model.add_rows(np.zeros(len(mw)), (steps, running[fleet.owner], fleet.above_mw[0]), (steps, mw, -1.0))
    model.add_rows(wanted, (0, running, fleet.min_mw[0]), (0, mw, 1.0), upper=wanted)
    model.make_integer(running)
    model.interrupt_when(lambda: progress.stopping)
    solution = None
    with suppress(InfeasibleError):
        solution = model.solve_until_interrupted()
    progress.raise_if_stopping()
    return np.full(len(running), np.nan) if solution is None else solution.values[running].round()
