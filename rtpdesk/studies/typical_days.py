"""Reduces many days to a few weighted ones, keeping each profile's total and the peak days."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.columns import Number
from rtpdesk.model.faults import Fault, cell_fault
from rtpdesk.model.formatting import counted, number
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline, build_timeline
from rtpdesk.solvers.clustering import representatives, rescaled
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import INK, Axis, Bars, BarSeries, Plot, Series
from rtpdesk.studies.result import Check, Field, Figure, Offer, Result, ResultTable, picked
from rtpdesk.studies.settings import days_setting, setting
from rtpdesk.studies.study import TIMELINE, Study, needs_rows

_SHAPE_POINTS, _CURVE_POINTS = 24, 2000


@dataclass(frozen=True)
class Settings:
    count: float = setting(
        "Typical days",
        Number(minimum=1, maximum=1000, whole=True),
        "How many stand for the ordinary days.",
        default=12.0,
    )
    peaks: float = setting(
        "Peak days",
        Number(minimum=0, maximum=1000, whole=True),
        "How many days of highest load to keep as they are.",
        default=3.0,
    )
    days: str | None = days_setting()


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    profiles = project["profiles"]
    yield from needs_rows(project, "profiles", "import a time series")
    if profiles.size and not profiles.own_columns:
        yield Fault("this study needs at least one profile; import a time series", "profiles")
    for name in profiles.own_columns:
        if None in profiles[name]:
            yield cell_fault(profiles, profiles[name].index(None), name, "must be a number, as every period counts")


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline, names = build_timeline(project, settings.days), project["profiles"].own_columns
    values = timeline.stacked(names)
    follows = [cell for cell in project["loads"]["mw"] if isinstance(cell, str)]
    load = np.array([follows.count(name) if follows else name == names[0] for name in names], dtype=float)
    peaks = np.argsort(-np.maximum.reduceat(values @ load, timeline.first_periods), kind="stable")[
        : int(settings.peaks)
    ]
    day_hours = timeline.by_day(timeline.hours)
    stands_for = representatives(
        _shapes(timeline, values), timeline.weight, day_hours == np.median(day_hours), peaks, int(settings.count)
    )
    chosen = np.unique(stands_for)
    weight = np.bincount(stands_for, timeline.weight * day_hours, len(day_hours)) / day_hours
    kept = np.isin(timeline.day, chosen)
    hours, free = (weight[timeline.day] * timeline.hours)[kept], ~np.isin(timeline.day, peaks)[kept]
    reduced = np.column_stack(
        [rescaled(each[kept], hours, free, timeline.weighted_hours @ each, each.min(), each.max()) for each in values.T]
    )
    reduced = _keeping_order(project, names, reduced)
    full_curves, short_curves = _duration(values, timeline.weighted_hours), _duration(reduced, hours)
    error = np.sqrt(((full_curves - short_curves) ** 2).mean(axis=0)) / np.maximum(abs(values).max(axis=0), 1e-300)
    days = Table.of(
        "days",
        {
            "day": picked(timeline.days, chosen),
            "weight": weight[chosen],
            "month": [timeline.months[d] or None for d in chosen],
            "day_type": picked(timeline.day_types, chosen),
        },
    )
    when: dict[str, Iterable[object]] = {
        "day": picked(timeline.days, timeline.day[kept]),
        "period": [timeline.periods[at] for at in np.flatnonzero(kept)],
        "hours": timeline.hours[kept],
    }
    profiles = Table.of("profiles", when | dict(zip(names, reduced.T, strict=True)))
    worst = np.argsort(-error)[:12]
    return Result(
        status="feasible",
        conclusion=f"{counted(len(chosen), 'day')} stand for {number(len(timeline.days))}. The largest error in a "
        f"duration curve is {number(100 * error.max(), 2)}% of the peak, for {names[worst[0]]}.",
        figures=(
            Figure("days", "Days kept", len(chosen), "", "Typical days and peak days.", True),
            Figure(
                "error",
                "Largest error",
                float(error.max()),
                "%",
                "Root mean square in a duration curve, as a share of its peak.",
                True,
            ),
        ),
        sheets=_tables(timeline, days, stands_for, names, error),
        charts=(
            _comparison(
                timeline,
                _duration(values @ load[:, None], timeline.weighted_hours),
                _duration(reduced @ load[:, None], hours),
            ),
            Bars(
                "Error in each duration curve",
                tuple(picked(names, worst)),
                Axis("Share of the peak", "%"),
                (BarSeries("Error", error[worst]),),
            ),
        ),
        checks=tuple(_checks(project, project.with_tables(profiles, days), settings, load)),
        offers=(
            Offer("Use these days", "Replace the profiles and the days with the typical days.", profiles, (days,)),
        ),
    )


def _shapes(timeline: Timeline, values: Floats) -> Floats:
    """Each day at the same number of points, so that days of 23 and 25 hours compare with the rest."""
    counts = np.bincount(timeline.day)
    points = timeline.first_periods[:, None] + (np.arange(_SHAPE_POINTS) + 0.5) * counts[:, None] // _SHAPE_POINTS
    spread = np.maximum(values.max(axis=0) - values.min(axis=0), 1e-300)
    return np.asarray(((values - values.min(axis=0)) / spread)[points.astype(int)].reshape(len(counts), -1))


def _keeping_order(project: Project, names: list[str], values: Floats) -> Floats:
    """Scaling must not lift a curtailable part above its load."""
    for part, whole in zip(project["loads"]["curtailable_mw"], project["loads"]["mw"], strict=True):
        if isinstance(part, str) and isinstance(whole, str):
            values[:, names.index(part)] = np.minimum(values[:, names.index(part)], values[:, names.index(whole)])
    return values


def _duration(values: Floats, hours: Floats) -> Floats:
    shares = np.linspace(1, 0, _CURVE_POINTS)
    return np.column_stack([np.quantile(each, shares, weights=hours, method="inverted_cdf") for each in values.T])


def _comparison(timeline: Timeline, full: Floats, short: Floats) -> Plot:
    hours = np.linspace(0, timeline.weighted_hours.sum(), _CURVE_POINTS)
    series = (Series("All days", hours, full[:, 0], colour=INK), Series("Typical days", hours, short[:, 0], colour=1))
    return Plot("Load duration", Axis("Hours at or above that load"), Axis("Load", "MW"), series)


def _tables(
    timeline: Timeline, days: Table, stands_for: Ints, names: list[str], error: Floats
) -> tuple[ResultTable, ...]:
    kept = (Field("day", "Day", days.texts("day")), Field("weight", "Weight", days.numbers("weight"), "days"))
    members = (
        Field("day", "Day", timeline.days),
        Field("typical_day", "Typical day", picked(timeline.days, stands_for)),
    )
    errors = (Field("profile", "Profile", names), Field("error", "Error", error, "%"))
    return (
        ResultTable("typical", "Typical days", "The days kept, and how many each stands for.", kept),
        ResultTable("members", "Every day", "The day that stands for each.", members),
        ResultTable("errors", "Errors", "Root mean square in each duration curve, as a share of its peak.", errors),
    )


def _checks(before: Project, after: Project, settings: Settings, load: Floats) -> Iterator[Check]:
    """From the tables on offer, read afresh. A curtailable part may have been held down to its load."""
    names = before["profiles"].own_columns
    old, new = build_timeline(before, settings.days), build_timeline(after)
    capped = np.isin(names, [cell for cell in before["loads"]["curtailable_mw"] if isinstance(cell, str)])
    totals = [
        np.append(each.weighted_hours @ each.stacked(names)[:, ~capped], each.weighted_hours.sum())
        for each in (old, new)
    ]
    size = np.append(old.weighted_hours @ abs(old.stacked(names))[:, ~capped], totals[0][-1])
    miss = float((abs(totals[1] - totals[0]) / np.maximum(size, 1e-300)).max())
    yield Check(
        "Hours and each profile's total are kept", miss < 1e-8, f"largest difference {number(round(100 * miss, 8))}%"
    )
    if settings.peaks:
        was, now = (float((each.stacked(names) @ load).max()) for each in (old, new))
        yield Check("The peak is kept", now >= was - 1e-9 * abs(was), f"{number(now)} against {number(was)}")


STUDY = Study(
    name="typical_days",
    label="Typical days",
    question="Which few days can stand for a whole year?",
    settings_type=Settings,
    uses={"loads": ("mw", "curtailable_mw"), **TIMELINE},
    needs=_needs,
    solve=run,
    reports_unused=False,
)
