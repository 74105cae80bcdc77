"""Calls that are exercised whenever the price is above the strike."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.columns import number_list
from rtpdesk.model.formatting import number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline, build_timeline, timeline_warnings
from rtpdesk.solvers.calls import calls
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import INK, Axis, Plot, Series, duration_curve
from rtpdesk.studies.loads import curtailable_cells
from rtpdesk.studies.options.settings import Settings
from rtpdesk.studies.result import Check, Field, Figure, Result, ResultTable, joined, picked
from rtpdesk.studies.spot import spot_prices

STRIKE = Axis("Strike", "$/MWh")
_MOST_CURVES = 6


def single_calls(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline = build_timeline(project, settings.days)
    price, proof, notes = spot_prices(project, timeline, settings.prices, settings.days, progress)
    hours, strikes = (
        timeline.weighted_hours,
        np.array(number_list(settings.strikes) or _suitable_strikes(price, timeline)),
    )
    premium, called = calls(price, hours, strikes)
    fields = (
        Field("strike", "Strike", strikes, "$/MWh"),
        Field("premium", "Premium", premium, "$/MW", "Over the contract period."),
        Field("hours_called", "Hours called", called, "h"),
        Field("strike_payments", "Paid when called", strikes * called, "$/MW", "The strike, for each hour called."),
        Field("rebate", "Expected rebate", premium + strikes * called, "$/MW", "The premium and those payments."),
    )
    sweep = np.union1d(
        np.linspace(min(strikes.min(), timeline.average(price)), max(price.max(), strikes.max()), 200), strikes
    )
    series = (
        Series("Premium", sweep, calls(price, hours, sweep)[0]),
        Series("Your strikes", strikes, premium, "points", INK),
    )
    worst = max(
        abs(float(hours @ np.maximum(price - strike, 0)) - each) for strike, each in zip(strikes, premium, strict=True)
    )
    money = project.currency
    result = Result(
        status="optimal",
        conclusion=f"A call at {quantity(strikes[0], '$/MWh', money)} is worth "
        f"{quantity(premium[0], '$/MW', money)} over "
        f"the contract period, and is used for {number(called[0])} of its {number(float(hours.sum()))} hours.",
        figures=(
            Figure("average_price", "Average price", timeline.average(price), "$/MWh", "Over the hours.", True),
            Figure("peak_price", "Peak price", float(price.max()), "$/MWh", "The highest in any period.", True),
        ),
        sheets=(
            ResultTable("calls", "Calls", "What each strike is worth, for one MW that is always running.", fields),
        ),
        charts=(
            Plot("Premium against strike", STRIKE, Axis("Premium", "$/MW"), series),
            duration_curve("Price duration", hours, price, Axis("Price", "$/MWh")),
        ),
        checks=(
            Check(
                "The premiums add up",
                worst <= 1e-9 * (hours @ abs(price) + premium.max()),
                f"largest difference {number(round(worst, 6))}",
            ),
            *proof,
        ),
        warnings=(*notes, *timeline_warnings(project, timeline)),
    )
    return joined([result, *_loads(project["loads"], timeline, price, sweep)])


def _suitable_strikes(price: Floats, timeline: Timeline) -> list[float]:
    """Round figures that are called for a quarter of the hours, down to a thousandth."""
    levels = np.quantile(price, [0.75, 0.9, 0.99, 0.999], weights=timeline.weighted_hours, method="inverted_cdf")
    return sorted({float(f"{level:.2g}") for level in levels})


def _loads(loads: Table, timeline: Timeline, price: Floats, sweep: Floats) -> Iterator[Result]:
    """A load gains the rebate less its own loss in the hours called."""
    cost, hours = timeline.summarised(loads["outage_cost"], timeline.average), timeline.weighted_hours
    rows = np.flatnonzero(np.isfinite(cost))
    if not rows.size:
        return

    def gain(strikes: Floats, outage_cost: Floats) -> Floats:
        premium, called = calls(price, hours, strikes)
        return premium + (strikes - outage_cost) * called

    cost, names = cost[rows], picked(loads.texts("name"), rows)
    premium, called = calls(price, hours, cost)
    distinct, back = np.unique(cost, return_inverse=True)
    # Every strike calls the dearest so many hours, so trying each number of hours tries them all.
    order = np.argsort(-price)
    best = np.array([np.cumsum(hours[order] * (price[order] - each)).max(initial=0) for each in distinct])[back]
    fields = (
        Field("name", "Load", names),
        Field("outage_cost", "Outage cost", cost, "$/MWh"),
        Field(
            "mw",
            "Curtailable",
            timeline.summarised(curtailable_cells(loads), timeline.average)[rows],
            "MW",
            "On average.",
        ),
        Field("hours_called", "Hours called", called, "h"),
        Field("gain", "Gain at that strike", premium, "$/MW", "The rebate less the load's own loss."),
        Field("best_gain", "Best at any strike", best, "$/MW"),
    )
    shown = np.argsort(cost, kind="stable")[:_MOST_CURVES]
    shown = shown[: max(1, int((cost[shown] < price.max()).sum()))]
    strikes = np.union1d(sweep, cost[shown])
    curves = (
        Series(names[at], strikes, _visible(gain(strikes, cost[at]), premium.max()), colour=colour)
        for colour, at in enumerate(shown)
    )
    chart = Plot(
        "Each load's gain, by strike",
        STRIKE,
        Axis("Gain", "$/MW"),
        (*curves, Series("At its outage cost", cost[shown], premium[shown], "points", INK)),
    )
    excess = float((best - premium).max())
    yield Result(
        status="optimal",
        conclusion="Each load does best with a strike equal to its outage cost.",
        figures=(),
        sheets=(ResultTable("loads", "Loads", "Each load with a strike equal to its outage cost.", fields),),
        charts=(chart,),
        checks=(
            Check(
                "No strike beats a load's outage cost",
                excess <= 1e-9 * float(hours @ abs(price)),
                f"largest gain {number(round(max(excess, 0), 6))}",
            ),
        ),
        warnings=("An outage cost that follows a profile is taken at its average.",)
        * any(isinstance(c, str) for c in loads["outage_cost"]),
    )


def _visible(gain: Floats, most: float) -> Floats:
    """A low strike can lose so much that it would flatten the rest of the chart."""
    return np.where(gain >= -0.5 * most, gain, np.nan)
