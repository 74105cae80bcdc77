"""From a project to a result, a day at a time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rtpdesk.model.formatting import counted, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline, build_timeline, timeline_warnings
from rtpdesk.solvers.market.responses import compile_kernel
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.solvers.workers import thread_pool
from rtpdesk.studies.charts import Axis, calendar_of, convergence
from rtpdesk.studies.loads import responding_rows
from rtpdesk.studies.market import checks
from rtpdesk.studies.market.charts import charts
from rtpdesk.studies.market.days import Solved, Solver
from rtpdesk.studies.market.inputs import read_grid
from rtpdesk.studies.market.report import Report
from rtpdesk.studies.market.settings import Settings
from rtpdesk.studies.market.tables import tables
from rtpdesk.studies.result import Check, Figure, Result, Status, agreement

COST = Axis("Cost of the day", "$")
_WORST_FIRST: tuple[Status, ...] = ("stopped", "time_limit", "optimal")


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    whole, grid = build_timeline(project, settings.days), read_grid(project)
    curved, notes = responding_rows(project["loads"], settings.respond)

    def result(solved: list[Solved]) -> Result:
        cut = [f"Stopped after {counted(len(solved), 'day')} of {len(whole.days)}."] * (len(solved) < len(whole.days))
        return _result(Report(project, whole.of_days(0, len(solved)), grid, solved), bool(cut), [*notes, *cut])

    def priced(solved: Solved) -> None:
        if progress.shows_previews:
            progress.preview(result([solved]))

    compile_kernel(progress)
    with thread_pool() as pool:
        solver = Solver(project, grid, curved, settings, pool, progress)
        days = [solver.solve(whole, None, priced)] if len(whole.days) == 1 else _several(solver, whole)
    progress.stage("Checking the answer")
    return result(days)


def _several(solver: Solver, whole: Timeline) -> list[Solved]:
    """Side by side, unless they are chained. Stop keeps those finished."""
    progress, count, days = solver.progress, len(whole.days), list[Solved]()
    quiet = replace(solver, progress=progress.silenced())

    def solve(day: int) -> Solved:
        progress.raise_if_stopping()
        return quiet.solve(whole.of_days(day, day + 1), days[-1] if days and solver.settings.chained else None)

    progress.stage(f"Solving {counted(count, 'day')}")
    with thread_pool() as pool, suppress(StoppedError):
        for solved in (map if solver.settings.chained else pool.map)(solve, range(count)):
            days.append(solved)
            progress.advance(len(days) / count)
    if not days:
        raise StoppedError
    return days


def _result(report: Report, cut_short: bool, notes: list[str]) -> Result:
    figures, currency = list(_figures(report)), report.project.currency
    low, high = (quantity(float(each), "$/MWh", currency) for each in (report.price.min(), report.price.max()))
    conclusion = f"The price is {high} throughout." if low == high else f"Prices run from {low} to {high}."
    if report.rules:
        hull, fixed = (quantity(each, "$", currency) for each in report.by_rule(lambda each: each.total_uplift)[:2])
        conclusion += f" They leave {hull} of uplift, where prices with the commitment fixed leave {fixed}."
        if (gap := next(each.value for each in figures if each.name == "schedule_gap") or 0) > 1e-6:
            conclusion += f" The schedule is proved within {number(100 * gap, 2)}% of the least cost."
    status = (
        "stopped" if cut_short else next(each for each in _WORST_FIRST if each in {day.ending for day in report.days})
    )
    peak = int(report.price.max(axis=0).argmax())
    return Result(
        status=status,
        conclusion=conclusion,
        figures=tuple(figures),
        sheets=tuple(tables(report)),
        charts=(*charts(report), convergence(report.days[report.timeline.day[peak]].bounds, COST)),
        checks=tuple(_checks(report)),
        warnings=(*notes, *timeline_warnings(report.project, report.timeline)),
        calendar=calendar_of(report.timeline, peak),
    )


def _figures(report: Report) -> Iterator[Figure]:
    value, scheduled = report.total(lambda each: each.hull.value), bool(report.rules)
    mix = report.total(lambda each: each.hull.mix.cost)
    cost = report.total(lambda each: each.schedule.cost if each.schedule else np.nan)
    uplift, rent = (
        report.by_rule(figure)[0] if scheduled else None
        for figure in (lambda s: s.total_uplift, lambda s: s.congestion_rent)
    )
    yield Figure("hull_value", "Hull value", value, "$", "The least cost if units could mix their schedules.", True)
    yield Figure("schedule_cost", "Schedule cost", cost, "$", "Of whole units.", scheduled)
    yield Figure("uplift", "Uplift", uplift, "$", "All lost opportunity at hull prices.", scheduled)
    yield Figure("peak_price", "Peak price", float(report.price.max()), "$/MWh", "The highest at any bus.", True)
    yield Figure(
        "hull_gap",
        "Gap of the prices",
        _gap(value, mix),
        "%",
        "How near the hull value is proved to be to its maximum.",
        not scheduled,
    )
    yield Figure(
        "schedule_gap",
        "Gap of the schedule",
        _gap(report.total(lambda each: each.schedule_bound), cost),
        "%",
        "The most that a better one could save.",
    )
    yield Figure(
        "congestion_rent", "Congestion rent", rent, "$", "What loads pay beyond what suppliers get, at hull prices."
    )


def _gap(lower: float, upper: float) -> float:
    return round(float(np.maximum(upper - lower, 0)) / (abs(upper) or 1.0), 12)


def _checks(report: Report) -> Iterator[Check]:
    size = 1 + max(float(each.problem.day.demand_mw.sum(axis=0).max()) for each in report.days)
    slack = 1e-7 * report.total(
        lambda each: (
            abs(each.hull.value)
            + float((abs(each.hull.prices.energy) * each.problem.day.demand_mw).sum(axis=0) @ each.problem.day.hours)
        )
    )
    mixes = [(each.problem.day, each.hull.mix) for each in report.days]
    schedules = [(each.problem.day, each.schedule) for each in report.days if each.schedule]
    breach = max(checks.breach_mw(*each) for each in mixes + schedules)
    yield Check(
        "Every schedule keeps every limit",
        breach <= 1e-5 + 1e-8 * size,
        f"largest breach {number(round(breach, 6))} MW",
    )
    miss = max(checks.imbalance_mw(*each) for each in mixes + schedules)
    yield Check(
        "Demand, reserve and line limits are met", miss <= 1e-6 * size, f"largest miss {number(round(miss, 6))} MW"
    )
    value, mixed = (
        report.total(lambda each: each.hull.value),
        float(report.timeline.weight @ [checks.recomputed_cost(*each) for each in mixes]),
    )
    claimed = report.total(lambda each: each.bounds[-1][1] - each.bounds[-1][0])
    yield Check(
        "The mix costs the hull value, within the gap",
        -slack <= mixed - value <= claimed + slack,
        f"mix {number(mixed, 9)}; hull value {number(value, 9)}",
    )
    if report.rules:
        cost = float(report.timeline.weight @ [checks.recomputed_cost(*each) for each in schedules])
        yield agreement(
            "The schedule's cost adds up",
            "reported",
            report.total(lambda each: each.schedule.cost if each.schedule else 0),
            "recomputed",
            cost,
            slack,
        )
        yield agreement(
            "Uplifts sum to cost less hull value",
            "their sum",
            report.by_rule(lambda each: each.total_uplift)[0],
            "the difference",
            cost - value,
            10 * slack,
        )
