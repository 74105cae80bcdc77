"""The result's charts."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.market.network import layout
from rtpdesk.studies.charts import GREY, INK, Axis, Bars, BarSeries, ByDay, Chart, HeatMap, Marker, Plot, Series
from rtpdesk.studies.hull.rules import LABELS
from rtpdesk.studies.market.report import Report
from rtpdesk.studies.result import picked

HOUR, PRICE, UPLIFT = Axis("Hour of the day"), Axis("Price", "$/MWh"), Axis("Uplift", "$")
# Price bands on the network, from cool to hot.
_BANDS, _MOST_STACKED, _MOST_MAPPED = (0, 4, 6, 1, 5), 10, 60


def charts(report: Report) -> Iterator[Chart]:
    mean = report.price.mean(axis=1)
    shown = np.argsort(mean, kind="stable")[np.unique(np.linspace(0, len(mean) - 1, 7).astype(int))]
    series = [
        _steps(report, report.grid.buses[bus] if len(mean) > 1 else "Energy", report.price[bus], colour)
        for colour, bus in enumerate(shown)
    ]
    reserve = np.concatenate([each.hull.prices.reserve for each in report.days])
    yield ByDay(
        Plot("Hull prices", HOUR, PRICE, (*series, *[_steps(report, "Reserve", reserve, INK)] * bool(reserve.any())))
    )
    if len(report.flow_mw):
        yield _network(report)
    yield _stack(report)
    if report.rules and any(len(each.problem.day.units) for each in report.days):
        yield _commitment(report)
    if max(report.by_rule(lambda each: each.total_uplift), default=0) >= 0.005:
        totals = BarSeries("Uplift", np.array(report.by_rule(lambda each: each.total_uplift)))
        yield Bars("Uplift by rule", tuple(LABELS[rule] for rule in report.rules), UPLIFT, (totals,))
        lost = np.array([report.settled(rule, lambda each: each.uplift) for rule in report.rules])
        most = np.argsort(-lost.sum(axis=0), kind="stable")[:10]
        yield Bars(
            "Who is owed most",
            tuple(picked(report.names, most)),
            UPLIFT,
            tuple(BarSeries(LABELS[r], lost[at, most], at) for at, r in enumerate(report.rules)),
        )


def _steps(report: Report, label: str, values: Floats, colour: int, stacked: bool = False) -> Series:
    return Series(
        label, report.timeline.start_hours, values, "stack" if stacked else "steps", colour, report.timeline.hours
    )


def _stack(report: Report) -> ByDay:
    mw = report.output_mw[: report.project["units"].size]
    order = np.argsort(-mw.sum(axis=1), kind="stable")
    series = [
        _steps(report, report.names[unit], mw[unit], colour, stacked=True)
        for colour, unit in enumerate(order[:_MOST_STACKED])
    ]
    series.append(_steps(report, "Other units", mw[order[_MOST_STACKED:]].sum(axis=0), GREY, stacked=True))
    return ByDay(Plot("Dispatch" if report.rules else "Dispatch of the mix", HOUR, Axis("Power", "MW"), tuple(series)))


def _commitment(report: Report) -> HeatMap:
    """Of the day with the highest price, for the units that change most."""
    at = int(report.timeline.day[report.price.max(axis=0).argmax()])
    running = report.by_owner(report.days[at], lambda mix: 1.0 * mix.schedules.on, rest=False)
    rows = np.flatnonzero(running.any(axis=1))
    rows = rows[np.argsort(-abs(np.diff(running[rows], axis=1)).sum(axis=1), kind="stable")[:_MOST_MAPPED]]
    rows = rows[np.argsort(-running[rows].sum(axis=1), kind="stable")] if rows.size else np.zeros(1, dtype=int)
    periods = tuple(
        str(period) for period, day in zip(report.timeline.periods, report.timeline.day, strict=True) if day == at
    )
    return HeatMap(
        f"Commitment: {report.timeline.days[at]}",
        "Period",
        "",
        periods,
        tuple(picked(report.names, rows)),
        Axis("Units on", whole=True),
        running[rows],
    )


def _network(report: Report) -> Plot:
    """At the period in which prices differ most."""
    at, network = int(np.ptp(report.price, axis=0).argmax()), report.grid.network
    place, price, full = layout(network), report.price[:, at], abs(report.flow_mw[:, at]) >= network.limit_mw - 1e-5
    series = []
    for label, lines, colour in (("Line", ~full, GREY), ("At its limit", full, 9)):
        x, y = (np.column_stack([each[network.ends[lines]], np.full(lines.sum(), np.nan)]).ravel() for each in place.T)
        series += [Series(label, x, y, colour=colour)] * bool(lines.any())
    band = np.minimum(((price - price.min()) / (np.ptp(price) or 1) * len(_BANDS)).astype(int), len(_BANDS) - 1)
    for each in np.unique(band):
        label = " to ".join(dict.fromkeys(f"{f(price[band == each]):,.2f}" for f in (np.min, np.max)))
        series.append(
            Series(
                f"{report.project.currency}{label}/MWh",
                place[band == each, 0],
                place[band == each, 1],
                "points",
                _BANDS[each],
            )
        )
    labels = (
        tuple(Marker(name, "point", x, y) for name, (x, y) in zip(report.grid.buses, place.tolist(), strict=True))
        if len(place) <= 30
        else ()
    )
    return Plot(f"The network: {report.timeline.label(at)}", Axis(""), Axis(""), tuple(series), labels, is_map=True)
