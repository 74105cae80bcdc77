"""The equilibrium of any number of groups (1991), with fuel costs and random demand.

An interior-point method finds the scarcity prices. A linear programme then mixes the holdings that the groups like best
into an allocation, and Newton's method solves that allocation's equilibrium conditions exactly. Theorem 1's bound says
whether it is the right one; until it is, each round adds further holdings, which is sure to converge.
"""

from dataclasses import replace

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.contracts.interior import estimate
from rtpdesk.solvers.contracts.market import Equilibrium, Market, nested
from rtpdesk.solvers.contracts.newton import refine
from rtpdesk.solvers.highs import Model

MOST_ROUNDS = 400
# Holdings added for each group in a round. The runners-up are often wanted next.
CHOICES = 2
ESTIMATED = 1e-10


def solve_equilibrium(
    market: Market, bracket: Bracket, menu: Flags | None = None, guess: Floats | None = None
) -> Equilibrium:
    """`menu` confines it to those contracts. The bracket holds welfare's bounds, which close to its gap."""
    start = _estimate(market, bracket, menu, _first_guess(market) if guess is None else guess)
    mix = _Mix(market, menu, start.scarcity_price)
    mix.add(start.group, start.served, start.amount)
    for _ in range(MOST_ROUNDS):
        bracket.progress.raise_if_stopping()
        best, count = mix.solve(), mix.count
        mix.offer(best.scarcity_price)
        if (refined := refine(market, best)) is not None:
            bound = mix.offer(np.maximum(refined.scarcity_price, 0))
            mix.add(refined.group, refined.served, refined.amount)
            if _feasible(market, refined) and bound - refined.welfare(market) <= bracket.gap * bound:
                bracket.record(refined.welfare(market), bound)
                return _tidy(refined)
        bracket.record(best.welfare(market), mix.bound)
        if mix.count == count:
            break
    return _tidy(replace(best, scarcity_price=mix.best_price))


def candidate_contracts(market: Market, scarcity_price: Floats) -> Flags:
    """A contingency is worth serving if its energy costs less than it yields, so the cheapest are served first.

    A demand shift adds energy whatever the amount, so then the order changes with the amount, wherever two cross.
    """
    cost = scarcity_price + market.fuel_cost
    if not market.shift.any():
        return nested(np.lexsort((-market.supply_mw, cost)))
    extra, apart = cost * market.shift, cost[:, None] - cost
    crossings = np.divide(extra - extra[:, None], apart, out=np.zeros_like(apart), where=apart != 0)
    edges = np.unique(np.append(crossings[crossings > 0], 0))
    amounts = (edges + np.append(edges[1:], edges[-1] + 2)) / 2
    orders = np.argsort(amounts[:, None] * cost + extra, axis=1, kind="stable")
    # The first k of an order are a new contract only if their sum of random labels is new.
    labels = np.cumsum(np.random.default_rng(0).integers(2**52, size=len(cost))[orders], axis=1)
    order, length = np.divmod(np.unique(labels, return_index=True)[1], len(cost))
    return np.asarray(np.argsort(orders, axis=1)[order] <= length[:, None])


def _estimate(market: Market, bracket: Bracket, menu: Flags | None, guess: Floats) -> Equilibrium:
    """With no menu given, it grows one until no group prefers a contract outside it."""
    if menu is not None:
        return estimate(market, menu, guess, ESTIMATED).allocation
    offered = nested(np.argsort(-market.supply_mw))
    for _ in range(MOST_ROUNDS):
        bracket.progress.raise_if_stopping()
        found = estimate(market, offered, guess, ESTIMATED)
        guess = found.allocation.scarcity_price
        candidates = candidate_contracts(market, guess)
        surplus = market.respond(market.groups, candidates[:, None], guess)[1]
        bound = market.bound(guess, surplus)
        bracket.record(upper=bound)
        wider = np.unique(np.vstack([offered, candidates[np.argsort(-surplus, axis=0)[:CHOICES].ravel()]]), axis=0)
        if bound <= found.bound * (1 + 1e-12) or len(wider) == len(offered):
            break
        offered = wider
    return found.allocation


def _first_guess(market: Market) -> Floats:
    return np.full(len(market.probability), np.average(market.groups.curves.reference_price))


class _Mix:
    """The linear programme, scaled so that its numbers are near 1."""

    def __init__(self, market: Market, menu: Flags | None, guess: Floats) -> None:
        self._market, self._menu = market, menu
        self._money = float(np.average(market.groups.mw * market.groups.curves.reference_price))
        self._model = Model(
            presolve="off", simplex_strategy=4, primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10
        )
        self._model.add_empty_rows(np.ones(len(market.groups.mw) + len(market.probability)))
        self._holdings: dict[tuple[int, bytes, float], Flags] = {}
        self.bound, self.best_price = np.inf, guess
        self.offer(guess)

    @property
    def count(self) -> int:
        return len(self._holdings)

    def offer(self, scarcity_price: Floats) -> float:
        """Adds each group's favourite holdings at those prices. Returns Theorem 1's bound."""
        market, groups = self._market, self._market.groups
        menu = candidate_contracts(market, scarcity_price) if self._menu is None else self._menu
        amount, surplus = market.respond(groups, menu[:, None], scarcity_price)
        contract = np.argsort(-surplus, axis=0, kind="stable")[:CHOICES]
        group = np.broadcast_to(np.arange(len(groups.mw)), contract.shape)
        self.add(group.ravel(), menu[contract.ravel()], amount[contract, group].ravel())
        bound = market.bound(scarcity_price, surplus)
        if bound < self.bound:
            self.bound, self.best_price = bound, scarcity_price
        return bound

    def add(self, group: Ints, served: Flags, amount: Floats) -> None:
        market, new = self._market, []
        for at, (who, where, size) in enumerate(zip(group.tolist(), served, amount.tolist(), strict=True)):
            if size > 0 and (key := (who, where.tobytes(), float(f"{size:.12g}"))) not in self._holdings:
                self._holdings[key] = where
                new.append(at)
        groups, use = market.groups.of(group[new]), served[new] * (amount[new, None] + market.shift)
        value = groups.benefit(market.reliability(served[new]), amount[new]) - use @ (
            market.probability * market.fuel_cost
        )
        members = group[new, None] == np.arange(len(market.groups.mw))
        self._model.add_dense_columns(
            -groups.mw * value / self._money, np.hstack([members, groups.mw[:, None] * use / market.supply_mw])
        )

    def solve(self) -> Equilibrium:
        """Holdings of one group and contract are merged at their mean amount, which is no worse."""
        market, solution, keys = self._market, self._model.solve(), list(self._holdings)
        merged: dict[tuple[int, bytes], Floats] = {}
        for at in np.flatnonzero(solution.values > 1e-13):
            who, where, size = keys[at]
            merged[who, where] = merged.get((who, where), 0) + solution.values[at] * np.array([1.0, size])
        share, total = np.array(list(merged.values())).reshape(-1, 2).T
        served = np.array([np.frombuffer(where, dtype=bool) for _, where in merged], dtype=bool).reshape(
            -1, len(market.probability)
        )
        duals = np.maximum(-solution.duals[len(market.groups.mw) :], 0) if self.count else 0.0
        scarcity_price = duals * self._money / (market.supply_mw * market.probability)
        return Equilibrium(
            scarcity_price, np.array([who for who, _ in merged], dtype=int), served, share, total / share
        )


def _feasible(market: Market, found: Equilibrium) -> bool:
    within_supply = (found.delivered_mw(market) <= market.supply_mw * (1 + 1e-10)).all()
    within_groups = (
        found.share.min(initial=0) >= -1e-10 and np.bincount(found.group, found.share).max(initial=0) <= 1 + 1e-10
    )
    return bool(within_supply and within_groups)


def _tidy(found: Equilibrium) -> Equilibrium:
    held = (found.share > 1e-10) & (found.amount > 0)
    return Equilibrium(
        np.maximum(found.scarcity_price, 0),
        found.group[held],
        found.served[held],
        found.share[held],
        found.amount[held],
    )
