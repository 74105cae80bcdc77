"""The integer optimum of section 3: every commitment is all or nothing.

The linear programme gives a lower bound and, rounded up, a first plan. Solving each day alone on the programme's
annual choices gives a good plan quickly, and proves it best if nothing ties the days. Only then is the whole model
searched.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import InfeasibleError
from rtpdesk.solvers.pricing.cuts import CutModel
from rtpdesk.solvers.pricing.linear import EXACT, dispatch_if_feasible, first_penalty, solve_linear
from rtpdesk.solvers.pricing.system import Commitment, Plan, ShortageError, System
from rtpdesk.solvers.progress import StoppedError
from rtpdesk.solvers.workers import thread_pool

# Cuts this many steps either side of the linear price spare most repeats of the search.
NEAR_STEPS = 6


def solve_integer(system: System, bracket: Bracket, thorough: bool) -> Plan:
    """The best plan found, priced with its commitments fixed. Unless `thorough`, the whole model is not searched."""
    progress, best = bracket.progress, _Best(system, bracket)
    progress.stage("Finding a lower bound")
    relaxing = bracket.inner(EXACT)
    relaxed = solve_linear(system, relaxing)
    progress.raise_if_stopping()
    bracket.record(lower=relaxing.lower)
    rounded = rounded_up(system, relaxed.commitment)
    best.offer(rounded)
    if len(system.weight) > 1 and not (bracket.closed or bracket.interrupted):
        progress.stage("Committing each day")
        best.offer(_day_by_day(system, relaxed, rounded, bracket))
        # Rounding up pays a whole annual cost for a sliver of use, so also try doing without.
        nearest = np.where(system.annual_cost > 0, relaxed.commitment.annual.round(), rounded.annual)
        if (nearest < rounded.annual).any() and not (bracket.closed or bracket.interrupted):
            leaner = Commitment.of(np.minimum(rounded.daily, nearest), rounded.other)
            best.offer(_day_by_day(system, relaxed, leaner, bracket))
    if (thorough or best.plan is None or len(system.weight) == 1) and not (bracket.closed or bracket.interrupted):
        progress.stage("Searching for a cheaper plan")
        _search_whole(system, relaxed.price, best, bracket)
    if best.plan is None:
        raise StoppedError
    return best.plan


def rounded_up(system: System, relaxed: Commitment) -> Commitment:
    """A load that is split between the two services takes the other one, which relieves the balance more."""
    other = np.ceil(relaxed.other - 1e-7) + 0.0
    return Commitment.of(np.minimum(np.ceil(relaxed.daily - 1e-7), system.count - other) + 0.0, other)


class _Best:
    def __init__(self, system: System, bracket: Bracket) -> None:
        self._system, self._bracket = system, bracket
        self.plan: Plan | None = None

    def offer(self, commitment: Commitment) -> None:
        # Stop should keep what the search has found, so this last step ignores it.
        plan = dispatch_if_feasible(self._system, commitment, Bracket.unstoppable())
        if plan is not None and (cost := self._system.cost(plan)) < self._bracket.upper:
            self.plan = plan
            self._bracket.record(upper=cost)


class _Search:
    """The cut model with whole commitments, solved again for as long as its answer breaks a cut."""

    def __init__(self, system: System, penalty: float, price: Floats, gap: float, bracket: Bracket) -> None:
        self.cuts, self._gap, self._bracket = CutModel(system, penalty), gap, bracket
        for offset in range(-NEAR_STEPS, NEAR_STEPS + 1):
            self.cuts.add_cuts_near(price, offset)
        terms, model = self.cuts.terms, self.cuts.model
        model.make_integer(np.concatenate([self.cuts.daily.ravel(), terms.annual, terms.other]))
        model.set_options(presolve="on", mip_rel_gap=gap, mip_abs_gap=0.0)
        model.interrupt_when(self._should_stop)
        self.lower = -math.inf

    def _should_stop(self) -> bool:
        return self._bracket.closed or self._bracket.interrupted

    def forbid_shortage(self) -> None:
        self.cuts.model.set_bounds(self.cuts.shortage, 0.0, 0.0)

    def run(self, start: Commitment | None, found: Callable[[Commitment], None] = lambda _: None) -> Plan | None:
        """The cheapest plan that it came across; None if it was stopped before any."""
        best, least = None, math.inf
        while not self._should_stop():
            # HiGHS polls for an interrupt too seldom within its heuristics, but they heed its own clock.
            self.cuts.model.set_options(time_limit=self._bracket.seconds_left)
            if start is not None:
                self.cuts.suggest(start)
            if (solution := self.cuts.model.solve_until_interrupted()) is None:
                break
            self.lower = max(self.lower, solution.bound)
            cost, exact = self.cuts.tighten(solution)
            if cost < least:
                best, least = self.cuts.plan(solution), cost
                start = _whole(best.commitment)
                found(start)
            if exact or least - self.lower <= self._gap * abs(least):
                break
        return best


def _whole(commitment: Commitment) -> Commitment:
    return Commitment.of(np.round(commitment.daily) + 0.0, np.round(commitment.other) + 0.0)


def _day_by_day(system: System, relaxed: Plan, rounded: Commitment, bracket: Bracket) -> Commitment:
    """Each day keeps the annual choices of `rounded`, and the share of each limit that the programme gave it."""
    energy = system.budget_use(relaxed.commitment.daily, system.output_mw(relaxed))
    choices = np.concatenate([rounded.annual[system.decides_annually], rounded.other[system.has_other]])
    penalty, untied = first_penalty(system), not (choices.size or energy.size)

    def solve(day: int) -> tuple[Floats, float]:
        if bracket.interrupted:
            return rounded.daily[day], -math.inf
        price = relaxed.price[system.day == day]
        search = _Search(system.on_days(day, day + 1), penalty, price, bracket.gap / 2, bracket)
        terms = np.concatenate([choices, energy[day]])
        search.cuts.model.set_bounds(search.cuts.terms.all, terms, terms)
        search.cuts.model.set_costs(search.cuts.terms.all, 0.0)
        search.forbid_shortage()
        plan = None
        with suppress(InfeasibleError):
            plan = search.run(None)
        return (rounded.daily[day] if plan is None else _whole(plan.commitment).daily[0]), search.lower

    days: list[tuple[Floats, float]] = []
    with thread_pool() as pool:
        for answer in pool.map(solve, range(len(system.weight))):
            days.append(answer)
            bracket.progress.advance(len(days) / len(system.weight))
    if untied:
        bracket.record(lower=sum(lower for _, lower in days))
    return Commitment.of(np.array([daily for daily, _ in days]), rounded.other)


def _search_whole(system: System, price: Floats, best: _Best, bracket: Bracket) -> None:
    search = _Search(system, first_penalty(system), price, bracket.gap, bracket)
    search.forbid_shortage()
    search.cuts.model.on_lower_bound(lambda lower: bracket.record(lower=lower))
    try:
        search.run(best.plan.commitment if best.plan else None, best.offer)
    except InfeasibleError:
        nearest = _Search(system.without_costs(), 1.0, price, 0.0, bracket.inner(0.0)).run(None)
        if nearest is not None:
            raise ShortageError(system.shortage_mw(nearest), by_limits=True) from None
    bracket.record(lower=search.lower)
