"""One day solved: prices first, then the schedule and its settlement."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.faults import NoSolutionError
from rtpdesk.model.formatting import listing, number
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.bracket import Bracket, Ending
from rtpdesk.solvers.market.day import Day, ImbalanceError, Mix, Prices, StuckUnitError
from rtpdesk.solvers.market.pricing import Hull, hull_prices
from rtpdesk.solvers.market.responses import Responder
from rtpdesk.solvers.market.scheduling import relaxed_prices, schedule
from rtpdesk.solvers.market.settlement import Settlement, settle
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies.market.inputs import Grid, Problem, following, read_day
from rtpdesk.studies.market.settings import Settings
from rtpdesk.studies.result import picked

PRICE_GAP, SMALL_PRICE_GAP, SCHEDULE_GAP = 1e-6, 1e-10, 1e-3
# Up to this many unit-periods, the last digits of the prices cost next to nothing.
SMALL_DAY = 1000
# Demand curves are cut finer round the last prices, this closely in turn.
CURVE_WIDTHS = (0.4, 0.06, 0.01)


@dataclass(frozen=True, eq=False)
class Solved:
    problem: Problem
    hull: Hull
    bounds: list[tuple[float, float]]
    ending: Ending
    schedule: Mix | None = None
    schedule_bound: float = np.nan
    rules: dict[str, tuple[Prices, Settlement]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Solver:
    project: Project
    grid: Grid
    curved: list[int]
    settings: Settings
    pool: Executor
    progress: Progress

    def solve(
        self, timeline: Timeline, before: Solved | None, priced: Callable[[Solved], None] = lambda _: None
    ) -> Solved:
        around: list[tuple[Floats, float]] = []
        clock = Bracket(self.progress, PRICE_GAP, self.settings.time_limit)
        for width in (*CURVE_WIDTHS * bool(self.curved), 0.0):
            problem = read_day(self.project, timeline, self.grid, self.curved, around)
            if before is not None and before.schedule is not None:
                problem = following(problem, before.problem, before.schedule.schedules)
            try:
                solved, responder = self._price(problem, clock.afresh())
                if width and solved.ending == "optimal":
                    around.append((solved.hull.prices.energy, width))
                    continue
                if self.settings.schedule and not self.progress.stopping:
                    priced(solved)
                    return self._schedule(solved, responder, clock.afresh())
            except ImbalanceError as error:
                raise NoSolutionError(self._imbalance(error, timeline)) from None
            except StuckUnitError as error:
                name = self.project["units"].row_name(int(problem.owner[error.args[0]]))
                raise NoSolutionError(
                    f'On day "{timeline.days[0]}", "{name}" has no schedule that keeps its own limits. '
                    "Look at its initial "
                    "state, ramps, daily limit and whether it must run."
                ) from None
            break
        return solved

    def _price(self, problem: Problem, bracket: Bracket) -> tuple[Solved, Responder]:
        day = problem.day
        _require_capacity(day)
        bracket.gap = SMALL_PRICE_GAP if day.units.min_mw.size <= SMALL_DAY else PRICE_GAP
        if self.settings.gap is not None and not self.settings.schedule:
            bracket.gap = max(self.settings.gap, SMALL_PRICE_GAP)
        responder = Responder(day, self.pool)
        hull = hull_prices(day, responder, bracket)
        return Solved(problem, hull, bracket.history, bracket.ending()), responder

    def _schedule(self, solved: Solved, responder: Responder, bracket: Bracket) -> Solved:
        day, hull, gap = solved.problem.day, solved.hull, self.settings.gap
        bracket.gap = SCHEDULE_GAP if gap is None else max(gap, 1e-9)
        try:
            found = schedule(day, hull, responder, bracket)
            prices = {"hull": hull.prices, "fixed_commitment": found.prices}
            if self.settings.dispatchable and not self.progress.stopping:
                self.progress.stage("Finding dispatchable prices")
                prices["dispatchable"] = relaxed_prices(day, found.mix.schedules, hull.watched, bracket)
        except StoppedError:
            return replace(solved, ending="stopped")
        rules = {rule: (each, settle(day, found.mix, each, responder)) for rule, each in prices.items()}
        ending = bracket.ending() if solved.ending == "optimal" else solved.ending
        return replace(solved, ending=ending, schedule=found.mix, schedule_bound=bracket.lower, rules=rules)

    def _imbalance(self, error: ImbalanceError, timeline: Timeline) -> str:
        short, island = error.short_mw, self.grid.network.island
        if error.reserve_short_mw.max() > abs(short).max():
            at = int(error.reserve_short_mw.argmax())
            return (
                f"Reserve is {number(float(error.reserve_short_mw[at]), 6)} MW short on {timeline.place(at)}. "
                "Hold less, or add a unit."
            )
        bus, at = divmod(int(abs(short).argmax()), short.shape[1])
        mw, where = float(short[island == island[bus], at].sum()) or float(short[bus, at]), ""
        if len(island) > 1:
            buses = listing(picked(self.grid.buses, island == island[bus]), 12)
            where = f", in the island of {buses}" if island.any() else f", most of it at bus {self.grid.buses[bus]}"
        advice = (
            "Add capacity or a line, or let a load be curtailed"
            if mw > 0
            else "Lower a minimum output, or let a unit stop"
        )
        return (
            f"Supply is {number(abs(mw), 6)} MW {'short' if mw > 0 else 'in excess'} "
            f"on {timeline.place(at)}{where}. {advice}."
        )


def _require_capacity(day: Day) -> None:
    units, island = day.units, day.network.island
    short = day.demand_mw - day.at_buses(units.bus, (units.min_mw + units.span_mw) * (units.span_mw >= 0))
    for each in day.smooth:
        short[each.bus] -= each.must_mw + each.step_mw.sum(axis=1)
    for battery in day.batteries:
        short[battery.bus] -= battery.power_mw
    for members in (np.flatnonzero(island == each) for each in range(island.max() + 1)):
        if (total := short[members].sum(axis=0)).max() > 1e-7:
            at_one_bus = np.zeros_like(short)
            at_one_bus[members[short[members].max(axis=1).argmax()]] = np.maximum(total, 0)
            raise ImbalanceError(at_one_bus, 0 * total)
