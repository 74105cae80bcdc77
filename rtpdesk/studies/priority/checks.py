"""The proof of a menu, from the published tables alone."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import number
from rtpdesk.studies.priority.selection import KW, Selection
from rtpdesk.studies.result import YEAR_HOURS, Check, ResultTable, agreement


def checks(selection: Selection, tables: dict[str, ResultTable], revenue: float) -> Iterator[Check]:
    def column(table: str, name: str) -> Floats:
        return np.array(tables[table][name], dtype=float)

    charge, off_hours = (
        column("tiers", "charge_per_kw"),
        column("tiers", "interruptions_per_year") * selection.event_hours,
    )
    slack = 1e-9 * max(float(abs(charge).max()), 1e-3)
    place = {name: at for at, name in enumerate(tables["tiers"]["name"])}
    taken = np.array([place.get(name, -1) for name in tables["selection"]["tier"]])
    # The last entry is to take no contract.
    charges, hours = np.append(charge, 0), np.append(off_hours, YEAR_HOURS)
    firm, value = np.isinf(selection.segments.outage_cost), np.nan_to_num(selection.segments.outage_cost, posinf=0) / KW
    own = (charges[taken] + hours[taken] * value)[~firm]
    options = range(len(charge) + selection.may_leave)
    gain = max(float((own - charges[at] - hours[at] * value[~firm]).max()) for at in options)
    passed = gain <= slack + 1e-10 * own.max() and not hours[taken[firm]].any()
    yield Check("No load gains by switching tier", bool(passed), f"largest gain {number(round(max(gain, 0), 6))} a kW")

    order = np.argsort(value[~firm], kind="stable")
    rises = np.diff(hours[taken[~firm]][order]).max(initial=0)
    claims = np.unique(taken[~firm])
    gain = float((own[:, None] - charges[claims] - np.outer(value[~firm], hours[claims])).max())
    detail = "a higher outage cost is never cut more, and no load gains by claiming another's"
    yield Check(
        "No load gains by misreporting its cost", bool(rises <= 0 and gain <= slack + 1e-10 * own.max()), detail
    )

    payments = (
        12 * column("forms", "demand_charge"),
        column("forms", "energy_charge") * column("forms", "expected_mwh") / KW,
        column("forms", "insurance_premium") - off_hours * column("forms", "compensation") / KW,
        column("forms", "forward_charge")
        - column("forms", "option_premium")
        - off_hours * column("forms", "strike") / KW,
    )
    apart = float(np.nanmax(abs(np.array(payments) - charge)))
    passed = apart <= slack + 1e-12 * column("forms", "insurance_premium").max()
    yield Check(
        "Every form raises the same payment", bool(passed), f"largest difference {number(round(apart, 9))} a kW"
    )
    by_tier = float(KW * charge @ column("tiers", "subscribed_mw"))
    yield agreement(
        "Revenue adds up", "by load", revenue, "by tier", by_tier, slack * KW * float(selection.segments.mw.sum())
    )
