"""The result's charts. Those of one period show the period of highest demand."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.hull.clearing import Demand, clear
from rtpdesk.solvers.hull.exchange import Quadratic
from rtpdesk.solvers.hull.fleet import Fleet, Supply, fill
from rtpdesk.solvers.hull.schedules import Scheduler
from rtpdesk.studies.charts import INK, Axis, ByDay, Chart, Marker, Plot, Series
from rtpdesk.studies.hull.inputs import Inputs
from rtpdesk.studies.hull.rules import LABELS, Outcome

PRICE, DEMAND, HOUR = Axis("Price", "$/MWh"), Axis("Demand", "MW"), Axis("Hour of the day")
_POINTS = 241


def hourly_charts(inputs: Inputs, outcomes: dict[str, Outcome]) -> Iterator[Chart]:
    def by_rule(name: str) -> tuple[Series, ...]:
        start, hours = inputs.timeline.start_hours, inputs.timeline.hours
        return tuple(
            Series(LABELS[rule], start, getattr(each, name), "steps", _colour(rule), hours)
            for rule, each in reversed(outcomes.items())
        )

    yield ByDay(Plot("Price by hour", HOUR, PRICE, by_rule("price")))
    yield ByDay(Plot("Demand by hour", HOUR, DEMAND, by_rule("demand_mw")))


def crossing(inputs: Inputs, hull: Outcome) -> Plot:
    peak = np.array([hull.demand_mw.argmax()])
    supply, price = inputs.fleet.at(peak).hull(), float(hull.price[peak[0]])
    order = np.argsort(supply.price[0], kind="stable")
    order = order[supply.mw[0, order] > 0]
    mw, top = supply.mw[0, order], 2 * abs(price) or 1.0
    prices = np.linspace(min(price, top / 50), top, _POINTS)
    wanted = inputs.demand.of(np.repeat(peak, _POINTS)).at(prices)
    series = (
        Series("Supply on the hull", np.cumsum(mw) - mw, supply.price[0, order], "steps", 0, mw),
        Series("Demand", np.where(wanted <= 1.1 * mw.sum(), wanted, np.nan), prices, colour=INK),
    )
    title = f"Supply and demand: {inputs.timeline.label(int(peak[0]))}"
    return Plot(title, Axis("Power", "MW"), PRICE, series, (Marker("Price", "y", price),), y_top=top)


def curve_charts(inputs: Inputs, outcomes: dict[str, Outcome], scheduler: Scheduler) -> Iterator[Chart]:
    """Figures 6 and 7."""
    peak = int(outcomes["hull"].demand_mw.argmax())
    periods, when = np.full(_POINTS, peak), inputs.timeline.label(peak)
    fleet = inputs.fleet.at(periods)
    mw = np.linspace(0, float(fleet.capacity_mw[0] @ fleet.count), _POINTS)
    running = scheduler.running(periods, mw)
    true_cost, quadratic = fleet.dispatch(running, mw)[1].sum(axis=1), Quadratic(fleet)
    supplies = {"hull": fleet.hull(), "dispatchable": fleet.dispatchable(), "no_startup": fleet.without_fixed_costs()}
    costs = {rule: (fill(each.mw, each.price, mw) * each.price).sum(axis=1) for rule, each in supplies.items()}
    costs["quadratic"] = quadratic.factor * mw**2
    series = [
        Series(LABELS[rule], mw, cost, "line" if rule == "hull" else "dashed", _colour(rule))
        for rule, cost in costs.items()
    ]
    yield Plot(
        f"Cost of supply: {when}",
        DEMAND,
        Axis("Cost", "$/h"),
        (Series("True cost", mw, true_cost, colour=INK), *reversed(series)),
    )

    prices = {rule: _price_for(each, mw, inputs.demand) for rule, each in supplies.items()}
    prices |= {
        "fixed_commitment": _price_for(fleet.committed(np.nan_to_num(running)), mw, inputs.demand),
        "quadratic": 2 * quadratic.factor * mw,
    }
    uplift = {rule: _uplift(fleet, prices[rule], mw, true_cost) for rule in reversed(LABELS)}
    top = 6 * float(np.nanmax(uplift["hull"]))
    curves = tuple(Series(LABELS[rule], mw, values, colour=_colour(rule)) for rule, values in uplift.items())
    yield Plot(
        f"Uplift at each demand: {when}",
        DEMAND,
        Axis("Uplift", "$/h"),
        curves,
        y_top=top if 0 < top < np.nanmax(list(uplift.values())) else None,
    )


def _price_for(supply: Supply, mw: Floats, demand: Demand) -> Floats:
    none = np.zeros((len(mw), 0))
    return clear(supply, Demand(mw, none, none, none, demand.curves.of(np.zeros(0, dtype=int)))).price


def _uplift(fleet: Fleet, price: Floats, mw: Floats, cost: Floats) -> Floats:
    return np.maximum(fleet.best_profit(price) @ fleet.count - price * mw + cost, 0)


def _colour(rule: str) -> int:
    return list(LABELS).index(rule)
