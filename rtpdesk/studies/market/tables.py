"""The result's tables."""

from collections.abc import Callable, Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.market.settlement import Settlement
from rtpdesk.studies.hull.rules import LABELS
from rtpdesk.studies.market.report import Report
from rtpdesk.studies.result import Field, ResultTable, period_fields


def tables(report: Report) -> Iterator[ResultTable]:
    order, buses, when = report.timeline.input_order, report.grid.buses, period_fields(report.timeline)
    repeated = [Field(each.name, each.label, [value for value in each.plain() for _ in buses]) for each in when]
    others = (
        Field(
            f"{rule}_price",
            LABELS[rule],
            np.hstack([d.rules[rule][0].energy for d in report.days]).T[order].ravel(),
            "$/MWh",
        )
        for rule in report.rules[1:]
    )
    reserve = np.repeat(np.concatenate([each.hull.prices.reserve for each in report.days])[order], len(buses))
    fields = (
        Field("bus", "Bus", buses * len(order)),
        Field("price", "Price", report.price.T[order].ravel(), "$/MWh"),
        Field("reserve_price", "Reserve", reserve, "$/MWh"),
    )
    yield ResultTable("prices", "Prices", "Hull prices, by period and bus.", (*repeated, *fields, *others))
    if report.rules:
        yield _rules_table(report)
        yield _settlement_table(report)
        output = (
            Field(f"{name}_{at}", name, report.output_mw[at, order].round(9), "MW")
            for at, name in enumerate(report.names)
            if report.output_mw[at].any()
        )
        yield ResultTable(
            "schedule", "Schedule", "The output of units and stores, and what loads give up.", (*when, *output)
        )
    if len(report.flow_mw):
        flows = (
            Field(f"{name}_mw", name, mw[order].round(9), "MW")
            for name, mw in zip(report.project["lines"].texts("name"), report.flow_mw, strict=True)
        )
        yield ResultTable("flows", "Line flows", "From each line's first bus to its second.", (*when, *flows))


def _rules_table(report: Report) -> ResultTable:
    fields = (
        Field("label", "Rule", [LABELS[rule] for rule in report.rules]),
        Field("uplift", "Uplift", report.by_rule(lambda each: each.total_uplift), "$"),
        Field("make_whole", "Make-whole", report.by_rule(lambda each: float(_make_whole(each).sum())), "$"),
        Field("network_uplift", "The network's share", report.by_rule(lambda each: each.network_uplift), "$"),
        Field("reserve_uplift", "Reserve's share", report.by_rule(lambda each: each.reserve_uplift), "$"),
        Field("congestion_rent", "Congestion rent", report.by_rule(lambda each: each.congestion_rent), "$"),
        Field("rule", "Name in files", report.rules),
    )
    return ResultTable("rules", "Rules", "The same schedule, settled at each rule's prices.", fields)


def _settlement_table(report: Report) -> ResultTable:
    def column(part: Callable[[Settlement], Floats]) -> Floats:
        return np.concatenate([report.settled(rule, part) for rule in report.rules])

    kinds = [
        kind
        for kind, table in (("unit", "units"), ("load", "loads"), ("store", "storage"))
        for _ in range(report.project[table].size)
    ]
    fields = (
        Field("name", "Name", report.names * len(report.rules)),
        Field("kind", "Kind", kinds * len(report.rules)),
        Field("rule", "Rule", [rule for rule in report.rules for _ in report.names]),
        Field(
            "revenue",
            "Revenue",
            column(lambda each: each.revenue) - np.concatenate([_bills(report, rule) for rule in report.rules]),
            "$",
            "A load's is less than zero: its bill.",
        ),
        Field("cost", "Cost", column(lambda each: each.cost), "$"),
        Field("make_whole", "Make-whole", column(_make_whole), "$", "Its loss on each day."),
        Field("lost_opportunity", "Other lost opportunity", column(lambda each: each.uplift - _make_whole(each)), "$"),
    )
    return ResultTable("settlement", "Settlement", "Each unit, load and store under each rule.", fields)


def _bills(report: Report, rule: str) -> Floats:
    bus = report.grid.places(report.project, "loads")
    by_day = [
        (each.problem.demand_mw * each.rules[rule][0].energy[bus]) @ each.problem.day.hours for each in report.days
    ]
    return np.pad(
        report.timeline.weight @ np.array(by_day), (report.project["units"].size, report.project["storage"].size)
    )


def _make_whole(settlement: Settlement) -> Floats:
    return np.clip(settlement.cost - settlement.revenue, 0, settlement.uplift)
