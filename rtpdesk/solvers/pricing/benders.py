"""A long contract period, solved as spans of a few days that a small master programme coordinates.

Only the terms tie the days together: annual commitments, choices of service, and each span's share of each energy
limit. The master proposes terms; each span answers with its cost and that cost's slope in them (a Benders cut). A
price is the mix of the spans' prices in the proportions that the master's duals give to their cuts.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import Model, Solution
from rtpdesk.solvers.pricing.cuts import CutModel, add_annual_choices
from rtpdesk.solvers.pricing.system import Commitment, Plan, Shifts, System
from rtpdesk.solvers.progress import Progress
from rtpdesk.solvers.workers import thread_pool

MOST_ROUNDS = 80
# A span is solved only to this multiple of the present gap.
SPAN_TOLERANCE = 4.0
# The master's early proposals swing between extremes, so go only part of the way until the gap is this small.
DAMPING, DAMPED_GAP = 0.4, 1e-4


@dataclass(frozen=True, eq=False)
class Answer:
    """What a span costs on given terms."""

    terms: Floats
    solution: Solution
    cost: float
    """The true cost of the solution, whose own `cost` is a lower bound."""
    exact: bool
    slope: Floats
    price: Floats


class Span:
    def __init__(self, system: System, penalty: float, progress: Progress) -> None:
        self.cuts, self._progress = CutModel(system, penalty), progress
        self._terms = self.cuts.terms.all
        self.cuts.model.set_costs(self._terms, 0.0)
        self._last: Answer | None = None

    def answer(self, terms: Floats, tolerance: float) -> Answer:
        """Solves to within `tolerance` of the span's cost: early terms are not worth an exact answer."""
        last = self._last
        if last is not None and last.exact and np.allclose(terms, last.terms, rtol=1e-12, atol=1e-12):
            return last
        self.cuts.model.set_bounds(self._terms, terms, terms)
        while True:
            self._progress.raise_if_stopping()
            solution = self.cuts.model.solve()
            cost, exact = self.cuts.tighten(solution)
            if exact or cost - solution.cost <= tolerance * cost:
                break
        self._last = Answer(
            terms, solution, cost, exact, solution.reduced_costs[self._terms], self.cuts.prices(solution)
        )
        return self._last


class Master:
    def __init__(self, system: System, spans: list[System]) -> None:
        self._system, self._model = system, Model(presolve="off")
        annual, other = add_annual_choices(self._model, system)
        limit = system.budgets
        everything = (
            span.budget_use(span.count + 0 * span.daily_cost, span.count * span.capacity_mw) for span in spans
        )
        most = np.array([each.sum(axis=0) for each in everything])
        energy = self._model.add_columns(np.zeros_like(most), upper=most)
        self._limits = self._model.add_rows(-limit, (np.arange(len(limit)), energy, -1.0))
        self._cost = self._model.add_columns(np.ones(len(spans)))
        self._terms = np.hstack([np.tile(np.concatenate([annual, other]), (len(spans), 1)), energy])
        self._annual_cost = np.concatenate(
            [system.annual_cost[system.decides_annually], system.other_cost[system.has_other]]
        )
        everyone = np.tile(np.append(system.count[system.decides_annually], np.zeros(len(other))), (len(spans), 1))
        self.first_terms = np.hstack([everyone, most * limit / np.maximum(most.sum(axis=0), 1e-300)])
        self._cuts: list[list[tuple[int, Floats]]] = [[] for _ in spans]
        """By span, the row and the prices of each."""

    def learn(self, answers: list[Answer]) -> float:
        """Adds the answers' cuts. Returns the cost of the whole contract period on their terms."""
        new = [
            span
            for span, answer in enumerate(answers)
            if not self._cuts[span] or self._cuts[span][-1][1] is not answer.price
        ]
        if new:
            slope = np.array([answers[span].slope for span in new])
            level = np.array([answers[s].solution.cost - answers[s].slope @ answers[s].terms for s in new])
            rows = np.arange(len(new))
            added = self._model.add_rows(level, (rows, self._cost[new], 1.0), (rows[:, None], self._terms[new], -slope))
            for span, row in zip(new, added, strict=True):
                self._cuts[span].append((row, answers[span].price))
        annual = self._annual_cost @ answers[0].terms[: len(self._annual_cost)]
        return float(annual + sum(answer.cost for answer in answers))

    def propose(self) -> tuple[float, Floats]:
        """A lower bound, and the terms that reach it, by span."""
        self._solution = self._model.solve()
        return self._solution.cost, np.maximum(self._solution.values[self._terms], 0)

    def prices(self) -> tuple[Floats, Floats]:
        """The prices of the periods and of the energy limits that prove the last lower bound."""
        duals = np.maximum(self._solution.duals, 0)
        price = [sum(duals[row] * each for row, each in cuts) for cuts in self._cuts]
        limit_price = np.zeros_like(self._system.count)
        limit_price[self._system.limited] = duals[self._limits][: self._system.limited.sum()]
        return np.concatenate(price), limit_price


def solve_by_spans(system: System, penalty: float, bracket: Bracket, span_count: int) -> Plan | None:
    """None if the spans have not agreed within MOST_ROUNDS."""
    edges = np.linspace(0, len(system.weight), span_count + 1).astype(int)
    parts = [system.on_days(first, last) for first, last in pairwise(edges)]
    master = Master(system, parts)
    terms, least, width = master.first_terms, np.inf, 0.02
    with thread_pool() as pool:
        spans = list(pool.map(lambda part: Span(part, penalty, bracket.progress), parts))
        for _ in range(MOST_ROUNDS):
            answers = list(pool.map(Span.answer, spans, terms, [width * SPAN_TOLERANCE] * len(spans)))
            cost = master.learn(answers)
            short = any(span.cuts.is_short(answer.solution) for span, answer in zip(spans, answers, strict=True))
            if cost <= least:
                best, least, best_short = answers, cost, short
            lower, proposed = master.propose()
            bracket.record(lower, np.inf if best_short else least)
            width = (least - lower) / (abs(least) or 1.0)
            settled = np.array_equal(proposed, terms) and all(answer.exact for answer in answers)
            if width <= bracket.gap or settled or (bracket.interrupted and not best_short):
                return _joined([s.cuts.plan(a.solution) for s, a in zip(spans, best, strict=True)], *master.prices())
            damped = DAMPING * proposed + (1 - DAMPING) * np.array([answer.terms for answer in best])
            terms = proposed if width < DAMPED_GAP else damped
    return None


def _joined(plans: list[Plan], price: Floats, limit_price: Floats) -> Plan:
    daily = np.vstack([plan.commitment.daily for plan in plans])
    commitment = Commitment.of(daily, plans[0].commitment.other)
    shifts = Shifts(*(np.vstack(each) for each in zip(*(vars(plan.shifts).values() for plan in plans), strict=True)))
    return Plan(commitment, shifts, np.vstack([plan.step_mw for plan in plans]), price, limit_price)
