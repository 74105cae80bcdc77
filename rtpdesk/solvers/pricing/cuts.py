"""Smith's programme, equations (4) to (10), (5') and (8'), without a variable for each step in each period.

Given the commitments X, the merit-order cost of serving y MW is the maximum over prices p of
p y - sum_i X_i margin_i(p). So one variable holds each period's running cost, and a row (a cut) is added for a price
only when the solution breaks it. A handful of cuts per period stands in for hundreds of columns and rows.
"""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.highs import Model, Solution
from rtpdesk.solvers.pricing.flexible import Flexible
from rtpdesk.solvers.pricing.merit import Merit, rough_prices
from rtpdesk.solvers.pricing.system import Commitment, Plan, System

SEEDS = (0.8, 1.0, 1.25)
CUT_TOLERANCE = 1e-11


@dataclass(frozen=True, eq=False)
class Terms:
    """The columns that tie the days together."""

    annual: Ints
    other: Ints
    budgets: Ints

    @property
    def all(self) -> Ints:
        return np.concatenate([self.annual, self.other, self.budgets])


def add_annual_choices(model: Model, system: System) -> tuple[Ints, Ints]:
    """Columns for the annual commitments and for the other service, of the resources that have such a choice."""
    count, other_count = system.count[system.decides_annually], system.count[system.has_other]
    annual = model.add_columns(system.annual_cost[system.decides_annually], upper=count)
    other = model.add_columns(system.other_cost[system.has_other], upper=other_count)
    rows = np.arange(len(other))
    model.add_rows(-other_count, (rows, annual[system.has_other[system.decides_annually]], -1.0), (rows, other, -1.0))
    return annual, other


class CutModel:
    """Load may go unserved at the price `penalty`, so that the model has a solution whatever its terms."""

    def __init__(self, system: System, penalty: float) -> None:
        self.system, self.model = system, Model(presolve="off", simplex_dual_edge_weight_strategy=1)
        self._merit = Merit(system)
        self._periods = np.arange(len(system.day))[:, None]
        self._deciding = system.decides_daily
        self._linked_steps = system.linked[system.owner]
        self._has_cut = np.zeros(system.step_mw.shape, dtype=bool)
        self._add_columns(penalty)
        self._flexible = Flexible(self.model, system)
        self._flexible.add_rows(self._linked_mw, system.owner[self._linked_steps], self.daily)
        self._add_commitment_rows()
        self._add_supply_rows()
        self._add_budget_rows()
        guess = rough_prices(system)
        for factor in SEEDS:
            self.add_cuts_near(factor * guess)

    def _add_columns(self, penalty: float) -> None:
        system, model, hours = self.system, self.model, self.system.weighted_hours
        annual, other = add_annual_choices(model, system)
        self.terms = Terms(annual, other, model.add_columns(np.zeros_like(system.budgets), upper=system.budgets))
        daily_cost = system.weight[:, None] * system.daily_cost[:, self._deciding]
        self.daily = model.add_columns(daily_cost, upper=system.count[self._deciding])
        steps = self._linked_steps
        most = system.step_mw[:, steps] * system.count[system.owner[steps]]
        self._linked_mw = model.add_columns(hours[:, None] * system.step_cost[:, steps], upper=most)
        self._merit_mw = model.add_columns(np.zeros_like(hours))
        self._running_cost = model.add_columns(hours)
        self.shortage = model.add_columns(penalty * hours)

    def _add_commitment_rows(self) -> None:
        system = self.system
        daily = self.daily[:, system.decides_annually[self._deciding]]
        rows = np.arange(daily.size).reshape(daily.shape)
        self.model.add_rows(np.zeros(rows.shape), (rows, self.terms.annual, 1.0), (rows, daily, -1.0))
        steps = self._linked_steps & self._deciding[system.owner]
        output = self._linked_mw[:, steps[self._linked_steps]]
        owner = self.daily[:, np.cumsum(self._deciding)[system.owner[steps]] - 1][system.day]
        rows = np.arange(output.size).reshape(output.shape)
        self.model.add_rows(np.zeros(rows.shape), (rows, owner, system.step_mw[:, steps]), (rows, output, -1.0))

    def _add_supply_rows(self) -> None:
        system, periods, daily = self.system, self._periods, self.daily[self.system.day]
        self._balance = self.model.add_rows(
            system.load_mw - self._always(system.min_mw),
            (periods, daily, system.min_mw[:, self._deciding]),
            (periods, self._linked_mw, 1.0),
            (periods, self.terms.other, system.other_mw[:, system.has_other]),
            (periods, np.column_stack([self._merit_mw, self.shortage]), 1.0),
            *self._flexible.supply,
        )
        offered = system.by_resource(self._merit.step_mw)
        self.model.add_rows(
            -self._always(offered), (periods, daily, offered[:, self._deciding]), (periods[:, 0], self._merit_mw, -1.0)
        )

    def _add_budget_rows(self) -> None:
        system, hours, owner = self.system, self.system.weighted_hours[:, None], self.system.owner[self._linked_steps]
        kinds = np.array([system.limited, np.isfinite(system.max_events), np.isfinite(system.max_hours)])
        (energy, events, timed), rows = kinds, np.cumsum(kinds).reshape(kinds.shape) - 1
        at_minimum = system.by_day(hours * system.min_mw[:, self._deciding])
        self._budget_rows = self.model.add_rows(
            np.zeros(len(system.budgets)),
            (np.arange(len(system.budgets)), self.terms.budgets, 1.0),
            (rows[0, owner], self._linked_mw, -hours * energy[owner]),
            (rows[0, self._deciding], self.daily, -at_minimum * energy[self._deciding]),
            (rows[1, self._deciding], self.daily, -system.weight[:, None] * events[self._deciding]),
            (rows[2, owner], self._linked_mw, -system.full_load_hours[:, owner] * timed[owner]),
        )

    def _always(self, by_resource: Floats) -> Floats:
        """The total of the resources that are always committed, and so have no column."""
        return by_resource[:, ~self._deciding] @ self.system.count[~self._deciding]

    def add_cuts_near(self, price: Floats, offset: int = 0) -> None:
        """A cut in each period at the dearest step within that price, or `offset` steps from it."""
        rank = (self._merit.cost <= price[:, None]).sum(axis=1) - 1 + offset
        self._add_cuts(self._periods[:, 0], np.clip(rank, 0, len(self.system.owner) - 1))

    def _add_cuts(self, periods: Ints, rank: Ints) -> int:
        new = ~self._has_cut[periods, rank]
        periods, rank = periods[new], rank[new]
        if periods.size:
            self._has_cut[periods, rank] = True
            price, rows = self._merit.cost[periods, rank], np.arange(len(periods))
            margins = self._merit.margins(periods, price)
            self.model.add_rows(
                -self._always(margins),
                (rows[:, None], self.daily[self.system.day[periods]], margins[:, self._deciding]),
                (rows, self._running_cost[periods], 1.0),
                (rows, self._merit_mw[periods], -price),
            )
        return periods.size

    def suggest(self, commitment: Commitment) -> None:
        system = self.system
        columns = np.concatenate([self.daily.ravel(), self.terms.annual, self.terms.other])
        daily, annual = commitment.daily[:, self._deciding].ravel(), commitment.annual[system.decides_annually]
        self.model.suggest(columns, np.concatenate([daily, annual, commitment.other[system.has_other]]))

    def tighten(self, solution: Solution) -> tuple[float, bool]:
        """Adds the cuts that the solution breaks. Returns its true cost, and whether it was already exact."""
        ranked = self._merit.dispatch(self._daily_values(solution), solution.values[self._merit_mw])
        cost = np.einsum("tr,tr->t", ranked, self._merit.cost)
        missed = cost - solution.values[self._running_cost]
        broken = np.flatnonzero(missed > CUT_TOLERANCE * cost)
        added = self._add_cuts(broken, self._merit.marginal_rank(ranked[broken]))
        return solution.cost + float(self.system.weighted_hours @ missed), not added

    def _daily_values(self, solution: Solution) -> Floats:
        daily = np.tile(self.system.count, (len(self.system.weight), 1))
        daily[:, self._deciding] = solution.values[self.daily]
        return np.clip(daily, 0, self.system.count)

    def is_short(self, solution: Solution) -> bool:
        return bool(solution.values[self.shortage].max() > self.system.negligible_mw)

    def prices(self, solution: Solution) -> Floats:
        return np.maximum(solution.duals[self._balance], 0) / self.system.weighted_hours

    def commitment(self, solution: Solution) -> Commitment:
        system, daily = self.system, self._daily_values(solution)
        other = np.zeros_like(system.count)
        other[system.has_other] = np.clip(solution.values[self.terms.other], 0, system.count[system.has_other])
        return Commitment.of(daily, other)

    def plan(self, solution: Solution) -> Plan:
        commitment = self.commitment(solution)
        step_mw = self._merit.by_step(self._merit.dispatch(commitment.daily, solution.values[self._merit_mw]))
        step_mw[:, self._linked_steps] = np.maximum(solution.values[self._linked_mw], 0)
        limit_price = np.zeros_like(self.system.count)
        limit_price[self.system.limited] = np.maximum(solution.duals[self._budget_rows], 0)[: self.system.limited.sum()]
        return Plan(commitment, self._flexible.shifts(solution.values), step_mw, self.prices(solution), limit_price)
