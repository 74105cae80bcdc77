"""The proof of a menu. It has its own formulas for utility, and searches every amount on a grid."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import number
from rtpdesk.solvers.curves import SHAPES
from rtpdesk.studies.interruptible.menu import Menu
from rtpdesk.studies.result import Check, agreement


def checks(menu: Menu, welfare: float) -> Iterator[Check]:
    market = menu.market
    best = np.array([_best_surplus(menu, group) for group in range(len(market.groups.mw))])
    rent = float(market.probability @ (menu.scarcity_price * market.supply_mw))
    slack = 1e-7 * (abs(welfare) + float(market.groups.mw @ market.groups.curves.reference_price))
    yield agreement(
        "No menu gives more welfare", "welfare", welfare, "Theorem 1's bound", float(best.sum()) + rent, slack
    )
    held = np.array([_held_surplus(menu, at) for at in range(len(menu.group))])
    shares = np.bincount(menu.group, menu.share, len(best))
    gain = float((best - np.bincount(menu.group, menu.share * held, len(best))).max())
    passed = gain <= slack and shares.max() <= 1 + 1e-8
    yield Check(
        "No customer prefers another contract or amount", bool(passed), f"largest gain {number(round(max(gain, 0), 4))}"
    )
    over = max(float((menu.delivered_mw - market.supply_mw).max()), 0.0)
    yield Check(
        "No contingency is oversold",
        over <= 1e-7 * market.supply_mw.max(),
        f"largest excess {number(round(over, 6))} MW",
    )
    profit = float(menu.payment.sum()) - menu.fuel_cost
    most = rent + _most_markup(menu) * float(market.supply_mw.max())
    yield agreement("The supplier cannot earn more", "profit after fuel", profit, "Lemma 4's bound", most, slack)


def _utility_and_loss(menu: Menu, group: int, mw: Floats) -> tuple[Floats, Floats]:
    groups = menu.market.groups
    size, price, e = groups.mw[group], groups.curves.reference_price[group], groups.curves.elasticity[group]
    x, shape = mw / size, SHAPES[groups.curves.shape[group]]
    if shape == "linear":
        area = (1 + 1 / e) * np.minimum(x, 1 + e) - np.minimum(x, 1 + e) ** 2 / (2 * e)
    else:
        area = e * (np.exp(1 / e) - np.exp((1 - x) / e)) if shape == "exponential" else x ** (1 - 1 / e) / (1 - 1 / e)
    return size * price * area, groups.outage_cost[group] * mw + groups.outage_cost_rise[group] * mw**2 / (2 * size)


def _outcomes(menu: Menu, group: int, mw: Floats) -> tuple[Floats, Floats]:
    """By amount and contingency, the customer's surplus if served; and by amount, if cut."""
    market = menu.market
    utility, loss = _utility_and_loss(menu, group, mw[:, None])
    return utility - (menu.scarcity_price + market.fuel_cost) * (
        mw[:, None] + market.shift * market.groups.mw[group]
    ), -loss


def _held_surplus(menu: Menu, at: int) -> float:
    served, cut = _outcomes(menu, int(menu.group[at]), menu.amount_mw[at : at + 1])
    return float(np.where(menu.served[menu.contract[at]], served, cut)[0] @ menu.market.probability)


def _best_surplus(menu: Menu, group: int) -> float:
    """Over every amount, each with its best set of contingencies. The grid closes in on its best point."""
    market = menu.market
    mw, best = market.groups.mw[group] * np.geomspace(1e-9, market.groups.most[group], 900), 0.0
    mw = np.sort(np.append(mw, menu.amount_mw[menu.group == group]))
    for _ in range(4):
        served, cut = _outcomes(menu, group, mw)
        surplus = np.where(market.supply_mw > 0, np.maximum(served, cut), cut) @ market.probability
        at = int(surplus.argmax())
        best, mw = max(best, float(surplus[at])), np.linspace(mw[max(at - 1, 0)], mw[min(at + 1, len(mw) - 1)], 41)
    return best


def _most_markup(menu: Menu) -> float:
    """How far a contract's price exceeds the cheapest way to give its reliability, rationing at random if need be."""
    market = menu.market
    if market.shift.any():
        return 0.0  # Contracts of equal reliability then differ in their extra energy, so each names its contingencies.
    cost = (menu.scarcity_price + market.fuel_cost)[market.supply_mw > 0]
    chance = market.probability[market.supply_mw > 0][np.argsort(cost)]
    cheapest = np.interp(
        menu.reliability, np.append(0, np.cumsum(chance)), np.append(0, np.cumsum(chance * np.sort(cost)))
    )
    return float((menu.price - cheapest).max(initial=0))
