"""A tariff's whole outcome: the loads' response, and the least-cost whole units that serve it."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.pricing import methods
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.rtp.resources import Resource, Store
from rtpdesk.studies.rtp.responsive import Responsive
from rtpdesk.studies.rtp.solving import Solved, solve, solve_with_curves
from rtpdesk.studies.tariff.demand import Customers, Use
from rtpdesk.studies.tariff.rates import Tariff
from rtpdesk.studies.tariff.settings import Settings

# Up to this many daily commitments, supply is solved exactly by default. Beyond it, each day is solved alone.
SMALL, SMALL_GAP, LARGE_GAP = 60, 1e-7, 2e-3
# At real-time prices some loads just break even by curtailing, and the plan counts on them.
TIE = 1e-7


@dataclass(frozen=True, eq=False)
class Outcome:
    tariff: Tariff
    uses: list[Use]
    bills: Floats
    solved: Solved

    @cached_property
    def load_mw(self) -> Floats:
        return np.asarray(np.sum([each.mw for each in self.uses], axis=0))

    @cached_property
    def totals(self) -> dict[str, float]:
        books, hours = self.solved.books, self.solved.books.timeline.weighted_hours
        revenue, loss = float(self.bills.sum()), sum(each.loss for each in self.uses)
        return {
            "consumption_mwh": float(hours @ self.load_mw),
            "peak_mw": float(self.load_mw.max()),
            "curtailed_mwh": float(sum(hours @ each.curtailed_mw for each in self.uses)),
            "unserved_mwh": books.loads[0].energy_mwh,
            "unserved_cost": books.curtailment_cost,
            "revenue": revenue,
            "supply_cost": books.supply_cost,
            "surplus": -loss - revenue - books.curtailment_cost,
            "welfare": -loss - books.curtailment_cost - books.supply_cost,
        }


@dataclass(frozen=True, eq=False)
class Utility:
    units: list[Resource]
    stores: list[Store]
    customers: Customers
    settings: Settings
    progress: Progress

    @cached_property
    def gap(self) -> float:
        if self.settings.gap is not None:
            return max(self.settings.gap, 1e-10)
        return SMALL_GAP if len(self.units) * len(self.customers.clock.timeline.days) <= SMALL else LARGE_GAP

    @cached_property
    def real_time(self) -> Solved:
        """The linear programme, with the same loads and the same value of lost load."""
        customers = self.customers
        loads = [replace(each, other_cost=np.inf) for each in customers.loads]
        last_resort = replace(self._sheddable(customers.clock.load_mw), demand_mw=0 * customers.clock.load_mw)
        curves, bracket = (
            Responsive(customers.table, customers.curved, customers.clock.timeline),
            Bracket(self.progress.silenced(), 1e-10),
        )
        return solve_with_curves([*self.units, *loads, last_resort], self.stores, curves, methods.linear, bracket, 1e-3)

    @property
    def real_time_price(self) -> Floats:
        return self.real_time.books.price * (1 + TIE)

    def outcome(self, tariff: Tariff) -> Outcome:
        uses = self.customers.respond(tariff.price)
        load = self._sheddable(np.sum([each.mw for each in uses], axis=0))
        bracket = Bracket(self.progress.silenced(), self.gap, self.settings.time_limit)
        method = partial(methods.integer, thorough=self.gap != LARGE_GAP or self.settings.gap is not None)
        solved = solve([*self.units, load], self.stores, self.customers.clock.timeline, method, bracket)
        self.progress.raise_if_stopping()
        return Outcome(tariff, uses, self.customers.bills(tariff, uses), solved)

    def _sheddable(self, mw: Floats) -> Resource:
        firm = Resource.firm("Unserved", mw, self.customers.clock.timeline)
        return replace(firm, step_mw=mw[:, None], step_cost=np.full((len(mw), 1), self.settings.lost_load))
