"""The problem and its answer, and how a group responds to a contract."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.curves import LINEAR, Curves
from rtpdesk.solvers.roots import bisect


@dataclass(frozen=True, eq=False)
class Groups:
    """Amounts are shares of `mw`, and money is per MW of it."""

    mw: Floats
    curves: Curves
    outage_cost: Floats
    outage_cost_rise: Floats
    most: Floats
    """The 1991 paper's M: far more than anyone buys at the optimum, but finite at a price of zero."""

    def of(self, groups: Ints) -> "Groups":
        return Groups(
            self.mw[groups],
            self.curves.of(groups),
            self.outage_cost[groups],
            self.outage_cost_rise[groups],
            self.most[groups],
        )

    def loss(self, amount: Floats) -> Floats:
        return amount * (self.outage_cost + self.outage_cost_rise * amount / 2)

    def benefit(self, reliability: Floats, amount: Floats) -> Floats:
        """Equation (4) of 1990."""
        return reliability * self.curves.whole_utility(amount) - (1 - reliability) * self.loss(amount)

    def best_amount(self, reliability: Floats, price: Floats, near: Floats | None = None) -> Floats:
        """Where expected marginal value meets price, by Newton's method on the logarithm of the marginal value."""
        reliability = np.maximum(reliability, 1e-30)
        level = (price + (1 - reliability) * self.outage_cost) / reliability
        rise = self._rise(reliability) / reliability
        high = np.minimum(self.curves.share_at(level), self.most)
        if not rise.any():
            return high
        low = np.minimum(self.curves.share_at(level + rise * high), high)
        amount = high if near is None else np.clip(near, low, high)
        for _ in range(100):
            marginal, cost = self.curves.marginal(amount), level + rise * amount + 1e-100
            steepness = self.curves.steepness(amount, marginal)
            # Each curve is straight in its own measure: a linear one in amount, the others in log value.
            ratio = (marginal + 1e-100) / cost
            straight = amount + (marginal - cost) / (steepness + rise + 1e-100)
            share = steepness / (steepness + rise * ratio + 1e-100)
            curved = self.curves.share_at(marginal * ratio**-share)
            amount, before = np.clip(np.where(self.curves.shape == LINEAR, straight, curved), low, high), amount
            if (abs(amount - before) <= 1e-8 * amount + 1e-14).all():
                break
        return amount

    def sensitivity(self, reliability: Floats, amount: Floats) -> Floats:
        """How fast the best amount falls as the price rises."""
        curvature = reliability * self.curves.steepness(amount, self.curves.marginal(amount)) + self._rise(reliability)
        return np.where((amount > 0) & (amount < self.most), 1 / np.maximum(curvature, 1e-100), 0)

    def bid(self, reliability: Floats, surplus: Floats) -> tuple[Floats, Floats]:
        """Equations (15) and (16) of 1990: the highest price that leaves that surplus, and the amount then bought."""

        def price(amount: Floats) -> Floats:
            return (
                reliability * self.curves.marginal(amount)
                - (1 - reliability) * self.outage_cost
                - self._rise(reliability) * amount
            )

        def enough(log_amount: Floats) -> Flags:
            amount = np.exp(log_amount)
            return self.benefit(reliability, amount) - price(amount) * amount >= surplus

        top = np.log(self.most) + np.zeros_like(reliability)
        amount = np.exp(bisect(enough, top - 60, top, rounds=58)[1])
        return price(amount), amount

    def _rise(self, reliability: Floats) -> Floats:
        return np.maximum(1 - reliability, 0) * self.outage_cost_rise


@dataclass(frozen=True, eq=False)
class Market:
    """By contingency. The probabilities sum to less than 1 where some contingencies have no supply and are left out."""

    groups: Groups
    probability: Floats
    supply_mw: Floats
    fuel_cost: Floats
    shift: Floats

    @cached_property
    def ordered_by_supply(self) -> bool:
        return not self.shift.any() and len(set(self.fuel_cost)) <= 1

    def reliability(self, served: Flags) -> Floats:
        return np.minimum(served @ self.probability, 1.0)

    def bound(self, scarcity_price: Floats, surplus: Floats) -> float:
        """Theorem 1, given the surplus by contract and group at those prices."""
        rent = self.probability @ (scarcity_price * self.supply_mw)
        return float(self.groups.mw @ np.maximum(surplus.max(axis=0), 0) + rent)

    def respond(
        self, groups: Groups, served: Flags, scarcity_price: Floats, near: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The best amount under each contract, and its surplus per MW. `groups` broadcast against the contracts."""
        cost = self.probability * (scarcity_price + self.fuel_cost)
        reliability, price = self.reliability(served), served @ cost
        amount = groups.best_amount(reliability, price, near)
        return amount, groups.benefit(reliability, amount) - price * amount - served @ (cost * self.shift)


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A holding is a share of a group that takes one amount under one contract."""

    scarcity_price: Floats
    group: Ints
    served: Flags
    """By holding and contingency."""
    share: Floats
    amount: Floats

    def delivered_mw(self, market: Market) -> Floats:
        return (self.share * market.groups.mw[self.group]) @ (self.served * (self.amount[:, None] + market.shift))

    def welfare(self, market: Market) -> float:
        groups = market.groups.of(self.group)
        benefit = (self.share * groups.mw) @ groups.benefit(market.reliability(self.served), self.amount)
        return float(benefit - (market.probability * market.fuel_cost) @ self.delivered_mw(market))


def nested(order: Ints) -> Flags:
    """The contracts that serve the first one, two and so on of the contingencies in that order."""
    return np.asarray(np.argsort(order) <= np.arange(len(order))[:, None])
