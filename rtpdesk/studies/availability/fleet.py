"""From the units table to the availability curve, its staircases, and the contingencies that one stands for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.faults import Fault, InputError
from rtpdesk.model.formatting import number
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.outages import Distribution, Supply, build_supply, on_grid
from rtpdesk.solvers.progress import Progress
from rtpdesk.solvers.staircase import best_staircases
from rtpdesk.studies.availability.settings import StaircaseSettings

UNIT_COLUMNS = ("count", "capacity_mw", "outage_rate")
# The default grid keeps to the first of these counts of points, and a grid of the user's to the second.
USUAL_POINTS, MOST_POINTS = 100_000, 5_000_000
MOST_UNITS = 100_000
COMPARED_STEPS = 10


@dataclass(frozen=True, eq=False)
class Fleet:
    """Every copy of a unit stands alone."""

    fixed_mw: Floats
    fixed_rate: Floats
    varying_mw: Floats
    """By period and unit."""
    varying_rate: Floats

    @property
    def most_mw(self) -> float:
        return float(self.fixed_mw.sum() + self.varying_mw.sum(axis=1).max())

    def fits(self, grid_mw: float) -> bool:
        return all(
            np.allclose(on_grid(mw, grid_mw) * grid_mw, mw, rtol=1e-12, atol=0)
            for mw in (self.fixed_mw, self.varying_mw)
        )


@dataclass(frozen=True, eq=False)
class Availability:
    fleet: Fleet
    supply: Supply
    curve: Distribution
    staircases: list[Ints]
    """Levels of the curve, for 1, 2, ... steps."""
    steps: int

    @cached_property
    def levels(self) -> Ints:
        return self.staircases[self.steps - 1]

    def area(self, levels: Ints) -> float:
        return float(np.diff(self.curve.mw[levels], prepend=0.0) @ self.curve.reliability[levels])

    def contingencies(self) -> Table:
        """Falling below the first step counts as having no supply, so no contract promises more than there is."""
        chance = np.add.reduceat(self.curve.probability, self.levels)
        rows = [
            (f"Step {at}", p, mw) for at, (p, mw) in enumerate(zip(chance, self.curve.mw[self.levels], strict=True), 1)
        ]
        if below := float(self.curve.below[self.levels[0]]):
            rows.insert(0, ("No supply", below, 0.0))
        names, chances, supply = zip(*rows, strict=True)
        return Table.of("contingencies", {"name": names, "probability": np.minimum(chances, 1), "supply_mw": supply})


def assess(project: Project, timeline: Timeline, settings: StaircaseSettings, progress: Progress) -> Availability:
    fleet = _read_fleet(project["units"], timeline)
    grid_mw = settings.grid_mw or _default_grid(fleet)
    if fleet.most_mw / grid_mw > MOST_POINTS:
        least = number(fleet.most_mw / MOST_POINTS * 1.01, 2)
        raise InputError(
            [Fault(f"must be at least {least} MW for this fleet; found {grid_mw:g}", "settings", "grid_mw")]
        )
    progress.stage("Combining outages")
    supply = build_supply(fleet.fixed_mw, fleet.fixed_rate, fleet.varying_mw, fleet.varying_rate, grid_mw, progress)
    curve = supply.overall(timeline.weighted_hours)
    allowed = (1 - settings.firm_reliability) * (1 + 1e-9)
    firm = int(np.searchsorted(curve.below[:-1], allowed, side="right")) - 1
    steps = int(settings.steps)
    staircases = best_staircases(curve.mw[firm:], curve.reliability[firm:], max(steps, COMPARED_STEPS))
    return Availability(fleet, supply, curve, [firm + each for each in staircases], steps)


def _read_fleet(units: Table, timeline: Timeline) -> Fleet:
    count, rate = units.numbers("count").astype(int), units.numbers("outage_rate")
    if count.sum() > MOST_UNITS:
        raise InputError([Fault(f"must add up to at most {MOST_UNITS:,}; found {count.sum():,}", "units", "count")])
    copies = np.repeat(np.arange(units.size), count)
    capacity = units.numbers("capacity_mw")
    fixed, varying = copies[np.isfinite(capacity[copies])], copies[np.isnan(capacity[copies])]
    series = timeline.stacked([units["capacity_mw"][row] for row in varying])
    return Fleet(capacity[fixed], rate[fixed], series, rate[varying])


def _default_grid(fleet: Fleet) -> float:
    """The coarsest power of ten, 1 MW or less, that loses nothing; failing that, the finest that stays quick."""
    coarsest = max(1.0, 10.0 ** np.ceil(np.log10(max(fleet.most_mw, 1) / MOST_POINTS)))
    grids = [coarsest, *(grid for grid in (0.1, 0.01, 0.001, 1e-4, 1e-5) if fleet.most_mw / grid <= USUAL_POINTS)]
    return float(next((grid for grid in grids if fleet.fits(grid)), grids[-1]))
