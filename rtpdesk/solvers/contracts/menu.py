"""The best menu, and the questions that the papers ask of it."""

from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.contracts.equilibrium import solve_equilibrium
from rtpdesk.solvers.contracts.interior import estimate
from rtpdesk.solvers.contracts.market import Equilibrium, Market, nested
from rtpdesk.solvers.contracts.one_group import solve_one_group

EXACT = 1e-12


@dataclass(frozen=True)
class Loss:
    """The welfare lost without a contract, and the bounds of section 4.5 where they apply."""

    welfare: float
    at_least: float = np.nan
    at_most: float = np.nan


def merged(market: Market) -> tuple[Market, Ints]:
    """Without contingencies that cannot occur or have no supply, and with equal ones as one; and where each went,
    or -1."""
    live = (market.probability > 0) & (market.supply_mw > 0)
    rows = np.column_stack([market.supply_mw, market.fuel_cost, market.shift])[live]
    distinct, inverse = np.unique(rows, axis=0, return_inverse=True)
    place = np.full(len(live), -1)
    place[live] = inverse.ravel()
    return Market(market.groups, np.bincount(place[live], market.probability[live]).astype(float), *distinct.T), place


def best_menu(market: Market, bracket: Bracket) -> Equilibrium:
    """For a market that is merged."""
    if len(market.groups.mw) == 1 and market.ordered_by_supply:
        return solve_one_group(market)
    return solve_equilibrium(market, bracket)


def firm_only(market: Market, bracket: Bracket) -> Equilibrium:
    """Section 4.1: one contract, served whenever there is any supply."""
    return solve_equilibrium(market, bracket.inner(EXACT), np.ones((1, len(market.probability)), dtype=bool))


def loss_without(market: Market, best: Equilibrium, dropped: Flags, bracket: Bracket) -> Loss:
    """The other contracts are priced again.

    Where they are ordered by supply, that is the paper's shorter supply list.
    """
    on_offer = nested(np.argsort(-market.supply_mw)) if market.ordered_by_supply else np.unique(best.served, axis=0)
    others = on_offer[(on_offer != dropped).any(axis=1)]
    welfare, price = _confined(market, others, best.scarcity_price, bracket) if len(others) else (0.0, None)
    lost = max(best.welfare(market) - welfare, 0.0)
    if not market.ordered_by_supply:
        return Loss(lost)
    at = int(dropped.argmax())  # Merging left the contingencies in order of supply.
    step = market.probability[at] * (market.supply_mw[at] - (market.supply_mw[at - 1] if at else 0))
    loss = Loss(lost, step * best.scarcity_price[at])
    if price is None or not at:
        return loss
    pair = slice(at - 1, at + 1)  # They now have the same supply, and so one price.
    return replace(loss, at_most=step * np.average(price[pair], weights=market.probability[pair]))


def _confined(market: Market, menu: Flags, guess: Floats, bracket: Bracket) -> tuple[float, Floats]:
    """The most welfare from that menu, and its scarcity prices.

    No allocation is needed, which saves most of the work.
    """
    bracket.progress.raise_if_stopping()
    if (found := estimate(market, menu, guess, 1e-8, doubt=0.003)).converged:
        return found.bound, found.allocation.scarcity_price
    exact = solve_equilibrium(market, bracket.inner(1e-10), menu, guess)
    return exact.welfare(market), exact.scarcity_price


def trial_prices(market: Market, menu: Flags, rounds: int) -> Floats:
    """A projected subgradient: each scarcity price moves with its excess demand. By round and contingency."""
    groups, everyone = market.groups, np.arange(len(market.groups.mw))
    typical = float(np.average(groups.curves.reference_price, weights=groups.mw))
    trials = [np.full(len(market.probability), typical)]
    amount = None
    for number in range(1, rounds + 1):
        amount, surplus = market.respond(groups, menu[:, None], trials[-1], amount)
        choice = surplus.argmax(axis=0)
        taken = Equilibrium(
            trials[-1], everyone, menu[choice], 1.0 * (surplus.max(axis=0) > 0), amount[choice, everyone]
        )
        excess = np.minimum(taken.delivered_mw(market) / market.supply_mw - 1, 1)
        trials.append(np.maximum(trials[-1] + (trials[-1] + typical) * excess / number**0.75, 0))
    return np.array(trials)
