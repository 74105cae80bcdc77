"""An equilibrium as a planner sees it: contracts, holdings and money, over the contingencies as she listed them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.contracts.market import Equilibrium, Market


@dataclass(frozen=True, eq=False)
class Menu:
    market: Market
    scarcity_price: Floats
    """By contingency; zero where there is no supply to price."""
    served: Flags
    """By contract and contingency, most reliable first."""
    contract: Ints
    group: Ints
    share: Floats
    amount_mw: Floats
    """These four by holding. The last is what the whole group would take."""

    @classmethod
    def of(cls, market: Market, place: Ints, found: Equilibrium) -> "Menu":
        """`place` is where each contingency stands in the merged market that was solved."""
        served, contract = np.unique(found.served[:, place] & (place >= 0), axis=0, return_inverse=True)
        order = np.argsort(-(served @ market.probability), kind="stable")
        contract = np.argsort(order)[contract.ravel()]
        held = np.lexsort((contract, found.group))
        price = np.where(place >= 0, found.scarcity_price[place], 0.0)
        amount_mw = found.amount * market.groups.mw[found.group]
        return cls(market, price, served[order], contract[held], found.group[held], found.share[held], amount_mw[held])

    @cached_property
    def names(self) -> list[str]:
        return [f"Contract {number}" for number in range(1, len(self.served) + 1)]

    @cached_property
    def reliability(self) -> Floats:
        return 1 - ~self.served @ self.market.probability

    @cached_property
    def scarcity_part(self) -> Floats:
        return self.served @ (self.market.probability * self.scarcity_price)

    @cached_property
    def fuel_part(self) -> Floats:
        return self.served @ (self.market.probability * self.market.fuel_cost)

    @cached_property
    def price(self) -> Floats:
        return self.scarcity_part + self.fuel_part

    @cached_property
    def held_mw(self) -> Floats:
        return self.share * self.amount_mw

    @cached_property
    def sold_mw(self) -> Floats:
        return np.bincount(self.contract, self.held_mw, len(self.served)).astype(float)

    @cached_property
    def extra_mw(self) -> Floats:
        """By holding and contingency: what a demand shift adds where the holding is served."""
        return self.served[self.contract] * np.outer(self.share * self.market.groups.mw[self.group], self.market.shift)

    @cached_property
    def delivered_mw(self) -> Floats:
        return np.asarray(self.sold_mw @ self.served + self.extra_mw.sum(axis=0))

    @cached_property
    def payment(self) -> Floats:
        """By holding, for an hour, with the expected charge for extra energy."""
        market = self.market
        return self.held_mw * self.price[self.contract] + self.extra_mw @ (
            market.probability * (self.scarcity_price + market.fuel_cost)
        )

    @cached_property
    def surplus(self) -> Floats:
        groups = self.market.groups.of(self.group)
        return (
            self.share * groups.mw * groups.benefit(self.reliability[self.contract], self.amount_mw / groups.mw)
            - self.payment
        )

    @cached_property
    def group_surplus(self) -> Floats:
        return np.bincount(self.group, self.surplus, len(self.market.groups.mw)).astype(float)

    @property
    def fuel_cost(self) -> float:
        return float(self.delivered_mw @ (self.market.probability * self.market.fuel_cost))

    @property
    def unused_mw(self) -> float:
        return max(float(self.market.probability @ (self.market.supply_mw - self.delivered_mw)), 0.0)

    def by_group(self, by_holding: Floats) -> Floats:
        """By group and contract."""
        table = np.zeros((len(self.market.groups.mw), len(self.served)))
        np.add.at(table, (self.group, self.contract), by_holding)
        return table
