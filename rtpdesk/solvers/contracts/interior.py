"""Minimises Theorem 1's bound over the scarcity prices, for a given menu, by a primal-dual interior-point method.

The unknowns are the expected scarcity prices and each group's surplus, which must be at least that of every contract.
The multipliers of those conditions are the MW of each group that hold each contract.
"""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.solvers.contracts.market import Equilibrium, Market

MOST_STEPS = 120


@dataclass(frozen=True, eq=False)
class Estimate:
    allocation: Equilibrium
    """Slightly infeasible, as such methods leave it."""
    bound: float
    converged: bool


def estimate(market: Market, menu: Flags, guess: Floats, tolerance: float, doubt: float = 0.3) -> Estimate:
    """`doubt` is how far off the guess may be, as a share of a typical price."""
    path = _Path(market, np.vstack([menu, np.zeros_like(menu[0])]), guess, doubt)
    for _ in range(MOST_STEPS):
        if path.error <= tolerance or not path.step():
            break
    contract, group = np.nonzero(path.held[:-1] > 1e-5 * market.groups.mw)
    share = path.held[contract, group] / market.groups.mw[group]
    allocation = Equilibrium(
        path.price / market.probability, group, menu[contract], share, path.amount[contract, group]
    )
    return Estimate(allocation, path.bound, path.error <= tolerance)


class _Path:
    """Arrays with two axes are by contract and group. The last contract is to take none."""

    def __init__(self, market: Market, menu: Flags, guess: Floats, doubt: float) -> None:
        self._market, self._menu, groups = market, menu, market.groups
        self._money = float(groups.mw @ groups.curves.reference_price)
        margin = doubt * self._money / groups.mw.sum()
        self.price = market.probability * (guess + margin)
        self.amount, self._gain = market.respond(groups, menu[:, None], self.price / market.probability)
        self._surplus = self._gain.max(axis=0) + margin
        self._regret = self._surplus - self._gain
        self.held = groups.mw / self._regret / (1 / self._regret).sum(axis=0)
        self._spare = np.mean(self.held * self._regret) / self.price
        self._pace = 0.5
        self._measure()

    @property
    def bound(self) -> float:
        return self._market.bound(self.price / self._market.probability, self._gain)

    def _measure(self) -> None:
        market = self._market
        self._use = (self._menu[:, None] * (self.amount[..., None] + market.shift)).reshape(-1, len(self.price))
        self._unbalanced = market.supply_mw - self.held.ravel() @ self._use - self._spare
        self._drift = self._surplus - self._gain - self._regret
        self._gap = float(np.vdot(self.held, self._regret) + self._spare @ self.price)
        misses = (
            abs(self._unbalanced) @ self.price
            + np.vdot(self.held, abs(self._drift))
            + market.groups.mw @ np.maximum(self._gain.max(axis=0) - self._surplus, 0)
        )
        self.error = (self._gap + float(misses)) / self._money

    def step(self) -> bool:
        """False if rounding has ended the progress."""
        market, groups, held, regret, price = self._market, self._market.groups, self.held, self._regret, self.price
        # The target must not outrun the curvature that a linear step misses.
        target = max(self._pace * self._gap, 0.02 * self.error * self._money) / (held.size + price.size)
        weight, pull = held / regret, (target - held * (regret + self._drift)) / regret
        weighted = self._use * weight.reshape(-1, 1)
        by_group = weighted.reshape(*held.shape, -1).sum(axis=0)
        bend = (held * groups.sensitivity(market.reliability(self._menu[:, None]), self.amount)).sum(axis=1)
        prices = weighted.T @ self._use + (self._menu.T * bend) @ self._menu + np.diag(self._spare / price)
        wanted = (
            pull.ravel() @ self._use + target / price - self._spare - self._unbalanced,
            (pull + held).sum(axis=0) - groups.mw,
        )
        try:
            change = np.linalg.solve(
                np.block([[prices, by_group.T], [by_group, np.diag(weight.sum(axis=0))]]), np.concatenate(wanted)
            )
        except np.linalg.LinAlgError:
            return False
        d_price, d_surplus = change[: len(price)], change[len(price) :]
        moved = d_surplus + (self._use @ d_price).reshape(held.shape)
        d_regret, d_held, d_spare = (
            self._drift + moved,
            pull - weight * moved,
            (target - self._spare * (price + d_price)) / price,
        )
        forward = min(_reach(price, d_price, 0.9), _reach(regret, d_regret, 0.995))
        across = min(_reach(held, d_held, 0.995), _reach(self._spare, d_spare, 0.995))
        self.price, self._surplus, self._regret = (
            price + forward * d_price,
            self._surplus + forward * d_surplus,
            regret + forward * d_regret,
        )
        self.held, self._spare = held + across * d_held, self._spare + across * d_spare
        self._pace = max(1 - min(forward, across), 0.2) ** 2
        self.amount, self._gain = market.respond(
            groups, self._menu[:, None], self.price / market.probability, self.amount
        )
        self._measure()
        return max(forward, across) > 1e-9


def _reach(values: Floats, change: Floats, fraction: float) -> float:
    """The longest step, up to 1, that keeps them positive."""
    return fraction / max(float((-change / values).max()), fraction)
