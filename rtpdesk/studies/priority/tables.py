"""The result's tables, bar the tariff sheet."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.priority import Coarse, charge_ranges
from rtpdesk.studies.priority.selection import KW, Selection
from rtpdesk.studies.result import YEAR_HOURS, Field, ResultTable, picked

PER_KW = "$/kW a year"


@dataclass(frozen=True, eq=False)
class Customers:
    """Table 5. Random curtailment gives the relief achieved, and charges every MW alike for the same revenue."""

    names: list[str]
    mw: Floats
    """By customer and tier."""
    charge: Floats
    interruption_cost: Floats
    random_charge: Floats
    random_interruption_cost: Floats

    @classmethod
    def of(cls, selection: Selection) -> "Customers":
        segments, places = selection.segments, dict[str, int]()
        owners = zip(segments.loads.texts("customer"), segments.loads.texts("name"), strict=True)
        owner = np.array([places.setdefault(customer or name, len(places)) for customer, name in owners])[segments.row]
        mw = np.zeros((len(places), len(selection.tiers.names) + 1))
        np.add.at(mw, (owner, selection.tier), segments.mw)
        uniform = segments.mw * selection.payment.sum() / segments.mw.sum()
        amounts = (
            selection.payment,
            selection.interruption_cost,
            uniform,
            selection.event_cost * selection.random_at_achieved,
        )
        return cls(list(places), mw[:, :-1], *(np.bincount(owner, each, len(places)).astype(float) for each in amounts))

    @property
    def gain(self) -> Floats:
        return self.random_charge + self.random_interruption_cost - self.charge - self.interruption_cost


def tiers_table(selection: Selection) -> ResultTable:
    tiers, served = selection.tiers, selection.tier < len(selection.tiers.names)
    low, high = (
        charge_ranges(selection.costs[served], selection.tier[served], tiers.charge)
        if served.any()
        else (tiers.charge * np.nan,) * 2
    )
    moving = "With the other charges as they are, no load changes tier within this range. Blank is no limit."
    columns = (
        ("interruptions_per_year", "Interruptions", tiers.interruptions, "a year", ""),
        ("charge_per_kw", "Charge", tiers.charge / KW, PER_KW, ""),
        (
            "credit_per_kw_month",
            "Credit",
            (tiers.charge[0] - tiers.charge) / KW / 12,
            "$/kW a month",
            "Against the most reliable tier.",
        ),
        ("subscribed_mw", "Subscribed", selection.subscribed_mw, "MW", ""),
        (
            "dependable_mw",
            "Dependable",
            selection.dependable_mw,
            "MW",
            "What is running in the peak hours when it is called.",
        ),
        ("relief_mw", "Relief wanted", np.where(tiers.interruptions > 0, selection.target_mw, np.nan), "MW", ""),
        (
            "achieved_mw",
            "Achieved",
            np.where(tiers.interruptions > 0, selection.achieved_mw, np.nan),
            "MW",
            "This tier and those less reliable.",
        ),
        ("shortfall_mw", "Shortfall", selection.shortfall_mw, "MW", ""),
        ("lowest_charge", "Lowest charge", low / KW, PER_KW, moving),
        ("highest_charge", "Highest charge", high / KW, PER_KW, moving),
    )
    fields = (Field(name, label, values[tiers.order], unit, help) for name, label, values, unit, help in columns)
    return ResultTable(
        "tiers",
        "Tiers",
        "The menu, and the relief that it buys.",
        (Field("name", "Tier", picked(tiers.names, tiers.order)), *fields),
    )


def selection_table(selection: Selection) -> ResultTable:
    segments, tiers, names = selection.segments, selection.tiers, selection.segments.loads.texts("name")
    costs = (
        Field(
            f"{tiers.names[at]}_per_kw",
            tiers.names[at],
            selection.costs[:, at] / KW,
            PER_KW,
            marked=tuple(np.flatnonzero(selection.tier == at).tolist()),
        )
        for at in tiers.order
    )
    fields = (
        Field("load", "Load", picked(names, segments.row)),
        Field("mw", "Size", segments.mw, "MW"),
        Field("event_cost", "One interruption", segments.cost / KW, "$/kW", "Blank for firm load."),
        Field("tier", "Takes", picked([*tiers.names, "no contract"], selection.tier)),
    )
    return ResultTable(
        "selection",
        "Self-selection",
        "Charge plus expected interruption cost. Each load's choice is marked.",
        (*fields, *costs),
    )


def customers_table(customers: Customers) -> ResultTable:
    fields = (
        Field("customer", "Customer", customers.names),
        Field("charge", "Charge", customers.charge, "$"),
        Field("interruption_cost", "Interruption cost", customers.interruption_cost, "$"),
        Field("total_cost", "Total", customers.charge + customers.interruption_cost, "$"),
        Field("random_charge", "Charge if random", customers.random_charge, "$"),
        Field("random_interruption_cost", "Interruption cost if random", customers.random_interruption_cost, "$"),
        Field(
            "random_total_cost", "Total if random", customers.random_charge + customers.random_interruption_cost, "$"
        ),
        Field("gain", "Gain", customers.gain, "$"),
    )
    return ResultTable(
        "customers", "Customers", "A year under the menu, and under random curtailment of the same relief.", fields
    )


def fuses_table(selection: Selection, customers: Customers) -> ResultTable:
    tiers, fuse = selection.tiers, np.cumsum(customers.mw, axis=1) - customers.mw
    fields = (
        Field(f"{tiers.names[at]}_mw", tiers.names[at], fuse[:, at].round(9), "MW")
        for at in tiers.order
        if tiers.interruptions[at]
    )
    first = (
        Field("customer", "Customer", customers.names),
        Field("subscribed", "Subscribed", customers.mw.sum(axis=1), "MW"),
    )
    return ResultTable(
        "fuses",
        "Fuse levels",
        "What each customer may still draw when a tier and those below it are cut.",
        (*first, *fields),
    )


def continuous_table(often: Floats, charge: Floats, event_hours: float) -> ResultTable:
    fields = (
        Field("interruptions_per_year", "Interruptions", often, "a year"),
        Field("reliability", "Reliability", 1 - often * event_hours / YEAR_HOURS, "%"),
        Field("charge_per_kw", "Charge", charge / KW, PER_KW),
    )
    return ResultTable(
        "continuous",
        "Continuous tariff",
        "The charge for any reliability, the target being joined by straight lines.",
        fields,
    )


def efficiency_table(coarse: Coarse) -> ResultTable:
    count = np.arange(1, len(coarse.cost) + 1)
    fields = (
        Field("tiers", "Tiers", count),
        Field("interruption_cost", "Interruption cost", coarse.cost, "$"),
        Field("efficiency", "Share of the gain", coarse.efficiency, "%"),
        Field("rule", "1 - 1/n²", 1 - 1 / count**2, "%", "What evenly spread costs and relief would give."),
    )
    return ResultTable(
        "efficiency", "Number of tiers", "The best menu of each size, for the loads that can be interrupted.", fields
    )


def yield_table(selection: Selection) -> ResultTable:
    called = selection.tiers.interruptions > 0
    hours = np.union1d(
        [1.0, 10, 30, 100, 300, 1000, 3000, YEAR_HOURS], selection.tiers.interruptions[called] * selection.event_hours
    )
    mw, subscribed = (
        selection.running_when_called(selection.running_mw[called].sum(axis=0), hours),
        selection.subscribed_mw[called].sum(),
    )
    fields = (
        Field("hours", "Hours called", hours, "a year"),
        Field("dependable_mw", "Running", mw, "MW"),
        Field("share", "Yield", mw / (subscribed or np.nan), "%"),
    )
    return ResultTable(
        "yield", "Yield curve", "The interruptible load that is really running in the hours of highest demand.", fields
    )
