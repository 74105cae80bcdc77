"""Section 5: one menu written in five ways."""

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.studies.priority.selection import KW, Selection
from rtpdesk.studies.result import YEAR_HOURS, Field, ResultTable, picked


def forms(selection: Selection) -> ResultTable:
    tiers, segments = selection.tiers, selection.segments
    off_hours, credit = tiers.interruptions * selection.event_hours, tiers.charge[0] - tiers.charge
    running = np.array([segments.timeline.average(mw) for mw in selection.running_mw])
    energy = _per(
        running * YEAR_HOURS - selection.dependable_mw * off_hours, selection.subscribed_mw, YEAR_HOURS - off_hours
    )
    threshold = _thresholds(selection)
    typical = _per(
        selection.by_tier(selection.event_cost) / selection.event_hours,
        selection.subscribed_mw,
        np.nan_to_num(threshold),
    )
    compensation = typical * (off_hours > 0)
    columns = (
        ("interruptions_per_year", "Interruptions", tiers.interruptions, "a year", ""),
        ("demand_charge", "Demand charge", tiers.charge / KW / 12, "$/kW a month", "On the kW subscribed."),
        ("energy_charge", "Or: energy charge", _per(tiers.charge, energy, np.nan), "$/MWh", "On the energy delivered."),
        ("expected_mwh", "Expected energy", energy, "MWh/MW", "Delivered in a year, for each MW subscribed."),
        ("threshold", "Price threshold", threshold, "$/MWh", "The tier is cut when the wholesale price is above this."),
        (
            "insurance_premium",
            "Or: insurance premium",
            (tiers.charge + off_hours * compensation) / KW,
            "$/kW a year",
            "With service.",
        ),
        (
            "compensation",
            "Compensation",
            compensation,
            "$/MWh",
            "Paid on each MWh interrupted: the tier's mean outage cost.",
        ),
        (
            "forward_charge",
            "Or: firm charge",
            np.full(len(credit), tiers.charge[0] / KW),
            "$/kW a year",
            "Of a callable forward.",
        ),
        (
            "option_premium",
            "Less option premium",
            (credit - off_hours * compensation) / KW,
            "$/kW a year",
            "Paid to the customer.",
        ),
        ("strike", "Strike", compensation, "$/MWh", "Paid to the customer on each MWh called."),
    )
    fields = (Field(name, label, values[tiers.order], unit, help) for name, label, values, unit, help in columns)
    help = "The same menu in each form. Every form raises the same expected payment from a tier."
    return ResultTable(
        "forms", "Tariff sheet", help, (Field("name", "Tier", picked(tiers.names, tiers.order)), *fields)
    )


def _thresholds(selection: Selection) -> Floats:
    """The highest outage cost at which a tier beats every more reliable one."""
    often, charge = selection.tiers.interruptions, selection.tiers.charge
    even = [((charge[:at] - charge[at]) / (often[at] - often[:at])).min() for at in range(1, len(often))]
    return np.asarray(np.append(np.nan, np.maximum(even, 0)) / selection.event_hours)


def _per(amount: Floats, size: Floats, otherwise: Floats | float) -> Floats:
    return np.asarray(np.divide(amount, size, out=np.zeros(len(size)) + otherwise, where=size > 0))
