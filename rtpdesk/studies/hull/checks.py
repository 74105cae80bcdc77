"""The proof of prices and schedules, from the steps of each unit as they were typed."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import number
from rtpdesk.solvers.curves import SHAPES
from rtpdesk.studies.hull.inputs import Inputs
from rtpdesk.studies.hull.rules import Outcome, Settlement
from rtpdesk.studies.result import Check, agreement


def demand_check(inputs: Inputs, outcome: Outcome) -> Check:
    nudge = _nudge(outcome.price)
    least, most = _wanted(inputs, outcome.price + nudge), _wanted(inputs, outcome.price - nudge)
    return _within("Demand is what loads want at the price", outcome.demand_mw, least, most)


def price_checks(inputs: Inputs, outcome: Outcome) -> Iterator[Check]:
    """Uplift is convex in price, so a price that no move either way improves is the best of all."""
    price, nudge = outcome.price, _nudge(outcome.price)
    trials = [price + move for move in (0 * nudge, -nudge, nudge, -1e5 * nudge, 1e5 * nudge)]
    profit, mw = _best_responses(inputs, np.array(trials))
    yield _within("Supply meets demand on the hull", outcome.demand_mw, mw[1], mw[2])
    lost = profit - np.array(trials) * outcome.demand_mw
    gain = lost[0] - lost[1:].min(axis=0)
    passed = bool((gain <= 1e-9 * (1 + profit[0] + abs(price) * outcome.demand_mw)).all())
    yield Check(
        "No other price gives less uplift", passed, f"largest gain {number(round(max(float(gain.max()), 0), 6))}"
    )


def schedule_checks(inputs: Inputs, outcome: Outcome, settlement: Settlement) -> Iterator[Check]:
    fleet, met = inputs.fleet, np.isfinite(settlement.running[:, 0])
    running, output, hours = settlement.running[met], settlement.output_mw[met], inputs.timeline.weighted_hours[met]
    cost, breach = np.zeros(met.sum()), abs(output.sum(axis=1) - outcome.demand_mw[met])
    for unit in range(len(fleet.count)):
        steps = fleet.step_mw[:, fleet.owner == unit][met] * running[:, unit, None]
        used = np.clip(output[:, unit, None] - (np.cumsum(steps, axis=1) - steps), 0, steps)
        cost += (used * fleet.step_cost[:, fleet.owner == unit][met]).sum(axis=1) + fleet.fixed_cost[
            met, unit
        ] * running[:, unit]
        breach = np.maximum.reduce(
            [breach, output[:, unit] - steps.sum(axis=1), fleet.min_mw[met, unit] * running[:, unit] - output[:, unit]]
        )
    whole = ((running == running.round()) & (running >= 0) & (running <= fleet.count)).all()
    passed = bool(whole and (breach <= 1e-7 * (1 + outcome.demand_mw[met])).all())
    yield Check(
        "The schedule is feasible", passed, f"largest breach {number(round(float(breach.max(initial=0)), 6))} MW"
    )
    slack = 1e-9 * float(hours @ (abs(cost) + abs(outcome.price * outcome.demand_mw)[met]))
    yield agreement(
        "Its cost adds up",
        "reported",
        float(hours @ settlement.cost[met].sum(axis=1)),
        "recomputed",
        float(hours @ cost),
        slack,
    )
    lost = (_best_responses(inputs, outcome.price[None])[0][0] - outcome.price * outcome.demand_mw)[met] + cost
    yield agreement(
        "The uplift adds up",
        "reported",
        float(hours @ outcome.uplift[met]),
        "recomputed",
        float(hours @ lost),
        10 * slack,
    )


def _nudge(price: Floats) -> Floats:
    return 1e-7 * abs(price) + 1e-9


def _within(name: str, mw: Floats, least: Floats, most: Floats) -> Check:
    miss = np.maximum(np.maximum(least - mw, mw - most), 0)
    return Check(name, bool((miss <= 1e-7 * (1 + mw)).all()), f"largest miss {number(round(float(miss.max()), 6))} MW")


def _best_responses(inputs: Inputs, price: Floats) -> tuple[Floats, Floats]:
    """The fleet's best profit and its output, by trial and period, from trying each corner of each unit's curve."""
    fleet, profit, output = inputs.fleet, np.zeros_like(price), np.zeros_like(price)
    for unit, count in enumerate(fleet.count):
        mw, cost = fleet.step_mw[:, fleet.owner == unit], fleet.step_cost[:, fleet.owner == unit]
        tops, best, chosen = np.cumsum(mw, axis=1), np.zeros_like(price), np.zeros_like(price)
        for corner in (fleet.min_mw[:, unit], *np.maximum(tops, fleet.min_mw[:, unit, None]).T):
            total = (np.clip(corner[:, None] - (tops - mw), 0, mw) * cost).sum(axis=1) + fleet.fixed_cost[:, unit]
            earned = price * corner - total
            chosen, best = np.where(earned > best, corner, chosen), np.maximum(earned, best)
        profit, output = profit + count * best, output + count * chosen
    return profit, output


def _wanted(inputs: Inputs, price: Floats) -> Floats:
    demand = inputs.demand
    total = demand.stated_mw - np.where(demand.shed_cost < price[:, None], demand.shed_mw, 0).sum(axis=1)
    for at, (shape, e) in enumerate(zip(demand.curves.shape, demand.curves.elasticity, strict=True)):
        ratio = np.maximum(price / demand.curves.reference_price[at], 1e-300)
        share = {
            "linear": 1 + e * (1 - ratio),
            "exponential": 1 - e * np.log(ratio),
            "isoelastic": np.exp(np.minimum(-e * np.log(ratio), 200)),
        }
        total = total + demand.curve_mw[:, at] * np.maximum(share[SHAPES[shape]], 0)
    return np.asarray(total)
