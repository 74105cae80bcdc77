"""The algorithm of section 2.2 (1990), for one group whose contracts are ordered by supply."""

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.contracts.market import Equilibrium, Market, nested


def solve_one_group(market: Market) -> Equilibrium:
    """Searches for the surplus at which the steps of supply, sold at their bid prices, just go round."""
    order = np.argsort(market.supply_mw)
    served, group = nested(order[::-1])[::-1], market.groups
    reliability = market.reliability(served)
    step_mw = np.diff(market.supply_mw[order], prepend=0.0)

    def offer(surplus: float) -> tuple[Floats, Floats, Floats]:
        price, amount = group.bid(reliability, np.array([surplus]))
        scarcity = np.maximum(price - reliability * market.fuel_cost[0], 0)
        return scarcity, amount, (scarcity > 0) * step_mw / (amount * group.mw)

    low, high = 0.0, float(market.respond(group, served[:1], np.zeros(len(order)))[1][0])
    for _ in range(200):
        if high - low <= 1e-15 * high:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if offer(middle)[2].sum() > 1 else (low, middle)
    scarcity, amount, wanted = offer(low)
    share = np.diff(np.minimum(np.cumsum(wanted), 1), prepend=0.0)
    scarcity = np.where(share < wanted * (1 - 1e-7), 0, scarcity)  # A step that is not sold out is free.
    scarcity_price = np.empty(len(order))
    scarcity_price[order] = np.maximum(-np.diff(scarcity, append=0.0), 0) / market.probability[order]
    sold = share > 1e-10
    return Equilibrium(scarcity_price, np.zeros(sold.sum(), dtype=int), served[sold], share[sold], amount[sold])
