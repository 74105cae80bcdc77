"""The result's tables."""

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.hull.clearing import Clearing
from rtpdesk.studies.hull.inputs import Inputs
from rtpdesk.studies.hull.rules import LABELS, Outcome, Settlement
from rtpdesk.studies.result import Field, ResultTable, period_fields


def totals(inputs: Inputs, outcome: Outcome) -> dict[str, float]:
    """Over the contract period. A total is NaN if any period's is."""
    hours, paid, settlement = inputs.timeline.weighted_hours, outcome.price * outcome.demand_mw, outcome.settlement
    benefit, blank = inputs.demand.benefit(outcome.price, outcome.demand_mw), paid * np.nan
    cost = blank if settlement is None else settlement.cost.sum(axis=1)
    make_whole = blank if settlement is None else settlement.make_whole.sum(axis=1)
    hourly = {
        "demand_mwh": outcome.demand_mw,
        "revenue": paid,
        "supply_cost": cost,
        "uplift": outcome.uplift,
        "make_whole": make_whole,
    }
    hourly |= {"profit": paid - cost, "surplus": benefit - paid, "welfare": benefit - cost}
    summed = {name: float(hours @ values) for name, values in hourly.items()}
    return summed | {"price": inputs.timeline.average(outcome.price)}


def prices_table(inputs: Inputs, hull: Outcome, exact: Clearing, by_exchange: bool) -> ResultTable:
    order, unbounded = inputs.timeline.input_order, "Of the exact prices. Blank is no limit."
    fields = (
        *period_fields(inputs.timeline),
        Field("price", "Price", hull.price[order], "$/MWh"),
        Field("demand_mw", "Demand", hull.demand_mw[order], "MW"),
        Field(
            "uplift", "Uplift", (hull.uplift * inputs.timeline.hours)[order], "$", "For the period, on one such day."
        ),
        Field("lowest_price", "Lowest optimal", exact.lowest[order], "$/MWh", unbounded),
        Field("highest_price", "Highest optimal", exact.highest[order], "$/MWh", unbounded),
        *[Field("distance", "From the exact price", (hull.price - exact.price)[order], "$/MWh")] * by_exchange,
    )
    return ResultTable(
        "prices", "Prices", "Where a range of prices is optimal, the exact method takes the lowest.", fields
    )


def rules_table(by_rule: dict[str, dict[str, float]]) -> ResultTable:
    def column(name: str, relative: bool = False) -> Floats:
        return np.array([each[name] - (by_rule["hull"][name] if relative else 0) for each in by_rule.values()])

    fields = (
        Field("label", "Rule", [LABELS[rule] for rule in by_rule]),
        Field("price", "Mean price", column("price"), "$/MWh"),
        Field("demand_mwh", "Demand", column("demand_mwh"), "MWh"),
        Field("uplift", "Uplift", column("uplift"), "$"),
        Field("make_whole", "Of which make-whole", column("make_whole"), "$"),
        Field("profit", "Supplier profit", column("profit"), "$", "Before uplift."),
        Field(
            "surplus_change", "Consumer surplus", column("surplus", True), "$", "Against hull prices, before uplift."
        ),
        Field("welfare_change", "Welfare", column("welfare", True), "$", "Against hull prices."),
        Field("rule", "Name in files", list(by_rule)),
    )
    return ResultTable(
        "rules", "Rules", "Each rule with its own demand. Surplus and welfare are differences from hull prices.", fields
    )


def rule_prices_table(inputs: Inputs, outcomes: dict[str, Outcome]) -> ResultTable:
    order, fields = inputs.timeline.input_order, list(period_fields(inputs.timeline))
    fields += [Field(f"{rule}_price", LABELS[rule], each.price[order], "$/MWh") for rule, each in outcomes.items()]
    fields += [Field(f"{rule}_mw", LABELS[rule], each.demand_mw[order], "MW") for rule, each in outcomes.items()]
    fields += [
        Field(f"{rule}_uplift", LABELS[rule], (each.uplift * inputs.timeline.hours)[order], "$")
        for rule, each in outcomes.items()
    ]
    return ResultTable(
        "rule_prices", "Rules by period", "Each rule's price, then its demand, then its uplift.", tuple(fields)
    )


def schedule_tables(inputs: Inputs, settlement: Settlement) -> tuple[ResultTable, ...]:
    hours, order, when = inputs.timeline.weighted_hours, inputs.timeline.input_order, period_fields(inputs.timeline)
    fields = (
        Field("name", "Unit", inputs.units),
        Field("energy_mwh", "Energy", hours @ settlement.output_mw, "MWh"),
        Field("cost", "Cost", hours @ settlement.cost, "$"),
        Field("profit", "Profit", hours @ settlement.profit, "$", "Before uplift."),
        Field("uplift", "Uplift", hours @ settlement.uplift, "$"),
        Field("make_whole", "Make-whole", hours @ settlement.make_whole, "$", "Its losses, period by period."),
        Field("lost_opportunity", "Other lost opportunity", hours @ (settlement.uplift - settlement.make_whole), "$"),
    )
    output = (Field(f"{name}_mw", name, settlement.output_mw[order, at], "MW") for at, name in enumerate(inputs.units))
    running = (Field(f"{name}_on", name, settlement.running[order, at]) for at, name in enumerate(inputs.units))
    return (
        ResultTable("units", "Units", "What each unit earns at hull prices, and is owed.", fields),
        ResultTable("schedule", "Schedule", "Each unit's output in the least-cost schedule.", (*when, *output)),
        ResultTable("commitment", "Commitment", "How many of each unit run.", (*when, *running)),
    )
