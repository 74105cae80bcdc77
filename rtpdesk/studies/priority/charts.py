"""The result's charts."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import quantity
from rtpdesk.solvers.priority import Coarse, yearly_costs
from rtpdesk.studies.charts import GREY, INK, Axis, Bars, BarSeries, Chart, Plot, Series
from rtpdesk.studies.priority.selection import KW, Selection
from rtpdesk.studies.priority.tables import PER_KW, Customers
from rtpdesk.studies.result import YEAR_HOURS, ResultTable, picked

_MOST_TYPES, _MOST_BARS = 7, 14


def charts(
    selection: Selection,
    customers: Customers,
    continuous: tuple[Floats, Floats],
    coarse: Coarse,
    yields: ResultTable,
    currency: str,
) -> Iterator[Chart]:
    tiers, called = selection.tiers, selection.tiers.interruptions > 0
    relief = (
        BarSeries("Wanted", selection.target_mw[called], GREY),
        BarSeries("Achieved", selection.achieved_mw[called]),
    )
    yield Bars("Relief wanted and achieved", tuple(picked(tiers.names, called)), Axis("Relief", "MW"), relief)
    yield _cost_by_type(selection, currency)
    yield _tariff(selection, *continuous)
    order = np.argsort(-customers.gain, kind="stable")
    shown = order if len(order) <= _MOST_BARS else np.append(order[: _MOST_BARS // 2], order[-_MOST_BARS // 2 :])
    title = "Gain over random curtailment" + ": most and least" * (len(order) > _MOST_BARS)
    yield Bars(
        title,
        tuple(picked(customers.names, shown)),
        Axis("Gain in a year", "$"),
        (BarSeries("Gain", customers.gain[shown], 2),),
    )
    count = np.arange(1.0, len(coarse.cost) + 1)
    series = (Series("Best menu", count, coarse.efficiency), Series("1 - 1/n²", count, 1 - 1 / count**2, "dashed", INK))
    yield Plot("What more tiers gain", Axis("Tiers", whole=True), Axis("Share of the gain", "%"), series)
    hours, share = (np.array(yields[name], dtype=float) for name in ("hours", "share"))
    if (share < 1 - 1e-9).any():
        yield Plot(
            "Load running when called",
            Axis("Hours called a year", log=True),
            Axis("Yield", "%"),
            (Series("Yield", hours, share),),
        )


def _cost_by_type(selection: Selection, currency: str) -> Plot:
    tiers, costs = selection.tiers, selection.segments.valuations.cost
    shown = costs[np.unique(np.linspace(0, len(costs) - 1, _MOST_TYPES).astype(int))][::-1]
    totals = yearly_costs(shown, tiers.interruptions, tiers.charge) / KW
    series = [
        Series(
            quantity(cost / selection.event_hours, "$/MWh", currency), np.arange(1.0, len(row) + 1), row, colour=colour
        )
        for colour, (cost, row) in enumerate(zip(shown, totals, strict=True))
    ]
    series.append(Series("Its choice", totals.argmin(axis=1) + 1.0, totals.min(axis=1), "points", INK))
    top = 1.6 * float(totals.min(axis=1).max())
    axes = Axis("Tier, from the most reliable", whole=True), Axis("Total cost", PER_KW)
    return Plot(
        "Cost of each tier, by outage cost", *axes, tuple(series), y_top=top if 0 < top < totals.max() else None
    )


def _tariff(selection: Selection, often: Floats, charge: Floats) -> Plot:
    def reliability(interruptions: Floats) -> Floats:
        return 1 - interruptions * selection.event_hours / YEAR_HOURS

    x, y = reliability(selection.tiers.interruptions), selection.tiers.charge / KW
    series = (
        Series("Continuous", reliability(often), charge / KW, colour=1),
        Series("Stepped", np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]),
        Series("", x, y, "points"),
    )
    return Plot("Charge against reliability", Axis("Reliability", "%"), Axis("Charge", PER_KW), series)
