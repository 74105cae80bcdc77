"""The proof of every tariff's outcome."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rtpdesk.model.formatting import number
from rtpdesk.studies.result import Check
from rtpdesk.studies.rtp.accounts import Account
from rtpdesk.studies.rtp.checks import feasible_plan, whole_commitments
from rtpdesk.studies.rtp.own_best import best_of_resource
from rtpdesk.studies.rtp.responsive import MOST_SHARE
from rtpdesk.studies.tariff.demand import Customers
from rtpdesk.studies.tariff.supply import Outcome


def checks(customers: Customers, outcomes: list[Outcome]) -> Iterator[Check]:
    gain = max(abs(_share_forgone(customers, each, row)) for each in outcomes for row in range(len(customers.loads)))
    yield Check(
        "No load does better by another response",
        gain <= 1e-6,
        f"largest gain {number(round(100 * gain, 6))}% of a bill",
    )
    miss = max(
        abs(_revenue(customers, each) / (each.totals["revenue"] or 1.0) - bool(each.totals["revenue"]))
        for each in outcomes
    )
    yield Check("Bills sum to revenue", miss <= 1e-8, f"largest difference {number(round(100 * miss, 8))}%")
    supply = [
        (each, check)
        for each in outcomes
        for check in (*feasible_plan(each.solved.books), whole_commitments(each.solved.books))
    ]
    failed = [f"{each.tariff.name}: {check.name}" for each, check in supply if not check.passed]
    yield Check(
        "Supply is feasible, and its cost adds up",
        not failed,
        "; ".join(failed) or f"{len(supply)} checks of {len(outcomes)} plans",
    )


def _share_forgone(customers: Customers, outcome: Outcome, row: int) -> float:
    """A response that claims more than the best is as wrong as one that falls short."""
    use, price, timeline = outcome.uses[row], outcome.tariff.price, customers.clock.timeline
    load = replace(customers.loads[row], other_cost=np.inf)
    bill = float(timeline.weighted_hours @ (price * load.demand_mw)) + 1e-6
    if row in customers.curves:
        share = use.mw / np.maximum(load.demand_mw, 1e-12)
        inside = (share > 0) & (share < MOST_SHARE * (1 - 1e-9))
        return (
            float(
                timeline.weighted_hours @ (inside * load.demand_mw * abs(customers.curves[row].marginal(share) - price))
            )
            / bill
        )
    earned = float(timeline.weighted_hours @ (price * (load.demand_mw - use.mw))) - use.loss
    if load.flexible or np.isfinite(load.energy_limit):
        return (best_of_resource(load, timeline, price, whole=True).rent - earned) / bill
    return (
        Account(load, timeline, price, use.curtailed_mw, use.makeup_mw, timeline.weight, 0, 0, 0).best_rent - earned
    ) / bill


def _revenue(customers: Customers, outcome: Outcome) -> float:
    """By kind of charge, from the load that supply was planned for, where the bills go by class."""
    tariff, timeline, books = outcome.tariff, customers.clock.timeline, outcome.solved.books
    total = timeline.weighted_hours @ (tariff.price * books.demand_mw + tariff.access_charge * customers.clock.load_mw)
    month = np.array(timeline.months)[timeline.day]
    for rows in customers.classes.values():
        mw = sum(outcome.uses[row].mw for row in rows) + np.zeros(len(month))
        total += tariff.customer_charge * max(customers.table.numbers("accounts")[rows])
        for periods, charge in tariff.demand_charges:
            for within in (month == each for each in set(month)):
                total += (
                    1000 * charge * mw[within & periods].max(initial=0) * timeline.weighted_hours[within].sum() / 730
                )
    return float(total)
