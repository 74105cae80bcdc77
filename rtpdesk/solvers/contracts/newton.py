"""Solves conditions (14) and (15) of 1991 exactly, for a given allocation of groups to contracts."""

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.contracts.market import Equilibrium, Market

MOST_STEPS = 12


def refine(market: Market, start: Equilibrium) -> Equilibrium | None:
    """Every holding of a group yields the same surplus, its shares sum to 1, and each scarce supply is used up.

    The shares may come out negative, if the allocation is the wrong one. None if there is no progress at all.
    """
    groups, served, count = market.groups.of(start.group), start.served, len(start.group)
    scarce = start.scarcity_price > 0
    whole = np.flatnonzero(np.bincount(start.group, start.share) > 1 - 1e-9)
    members = (start.group[:, None] == whole).astype(float)
    reliability, price, share = market.reliability(served), start.scarcity_price.copy(), start.share
    best, least, amount = None, np.inf, start.amount
    for _ in range(MOST_STEPS):
        amount, surplus = market.respond(groups, served, price, amount)
        use = (served * (amount[:, None] + market.shift))[:, scarce]
        spare = market.supply_mw[scarce] - (share * groups.mw) @ use
        unequal = surplus - members @ ((members.T @ surplus) / members.sum(axis=0))
        miss = max(
            abs(spare / market.supply_mw[scarce]).max(initial=0),
            abs(unequal / groups.curves.reference_price).max(initial=0),
        )
        if miss >= least:
            break
        best, least = Equilibrium(price.copy(), start.group, served, share, amount), miss
        if miss < 1e-14:
            break
        response = (served[:, scarce].T * (share * groups.mw * groups.sensitivity(reliability, amount))) @ served[
            :, scarce
        ]
        edge = np.hstack([use, members])
        inner = np.zeros((edge.shape[1], edge.shape[1]))
        inner[: len(response), : len(response)] = -response
        wanted = np.concatenate([unequal, spare, (1 - share @ members) * market.groups.mw[whole]])
        change = _solve(np.block([[np.zeros((count, count)), edge], [edge.T, inner]]), wanted)
        share = share + change[:count] / groups.mw
        price[scarce] = np.maximum(
            price[scarce] + change[count : count + len(response)] / market.probability[scarce], price[scarce] / 20
        )
    return best


def _solve(matrix: Floats, wanted: Floats) -> Floats:
    """The system is singular where prices or shares are not unique; any solution will do."""
    try:
        change = np.linalg.solve(matrix, wanted)
        if abs(change).max(initial=0) < 1e6 * abs(wanted).max(initial=0) + 1e-6:
            return change
    except np.linalg.LinAlgError:
        pass
    return np.linalg.lstsq(matrix, wanted, rcond=1e-13)[0]
