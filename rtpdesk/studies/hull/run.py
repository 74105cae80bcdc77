"""From a project to a result: prices first, then schedules and the other rules."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rtpdesk.arrays import Flags
from rtpdesk.model.faults import NoSolutionError
from rtpdesk.model.formatting import counted, listing, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.solvers.hull.clearing import Clearing, clear, clear_smooth
from rtpdesk.solvers.hull.exchange import Quadratic
from rtpdesk.solvers.hull.schedules import Scheduler
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies.charts import calendar_of
from rtpdesk.studies.hull import charts, checks, tables
from rtpdesk.studies.hull.inputs import Inputs, read_inputs
from rtpdesk.studies.hull.rules import LABELS, Outcome, settled
from rtpdesk.studies.hull.settings import Settings
from rtpdesk.studies.hull.trace import Pace, trace, trace_charts, trace_table
from rtpdesk.studies.result import Figure, Result


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    progress.stage("Finding prices")
    study = _Study(read_inputs(project, settings), settings, project.currency, progress)
    prices_only = study.result(None)
    if not settings.schedule:
        return prices_only
    progress.preview(prices_only)
    try:
        return study.result(study.schedule())
    except StoppedError:
        return replace(
            prices_only, status="stopped", warnings=(*prices_only.warnings, "Stopped before uplift was found.")
        )


class _Study:
    def __init__(self, inputs: Inputs, settings: Settings, currency: str, progress: Progress) -> None:
        self._inputs, self._currency, self._progress = inputs, currency, progress
        self._by_exchange = settings.method == "subgradient"
        fleet, demand = inputs.fleet, inputs.demand
        self._periods, self._exact = np.arange(len(inputs.timeline)), clear(fleet.hull(), demand)
        _require_capacity(inputs, self._exact)
        self._pace = Pace.of(inputs, settings, self._exact.price, progress)
        cleared = {
            "hull": self._exact,
            "dispatchable": clear(fleet.dispatchable(), demand),
            "no_startup": clear(fleet.without_fixed_costs(), demand),
            "quadratic": clear_smooth(Quadratic(fleet).at, demand),
        }
        self._outcomes = {rule: Outcome(each.price, each.demand_mw) for rule, each in cleared.items()}
        self._targets = {rule: self._outcomes[rule] for rule in ("hull", "quadratic")}
        for rule in self._targets if self._by_exchange else ():
            price = self._pace.run(inputs, self._periods, rule, progress)[0][-1]
            self._outcomes[rule] = Outcome(price, demand.at(price))
        hull = self._outcomes["hull"]
        self._price_checks = (
            checks.demand_check(inputs, hull),
            *(() if self._by_exchange else checks.price_checks(inputs, hull)),
        )

    def schedule(self) -> Scheduler:
        """Settles every rule. The commitment that `fixed_commitment` fixes is that of the exact hull demand."""
        inputs, fleet, scheduler = self._inputs, self._inputs.fleet, Scheduler(self._inputs.fleet, self._progress)
        self._progress.stage("Finding the least-cost schedules")
        running = scheduler.running(self._periods, self._exact.demand_mw)
        _require_schedules(inputs, self._exact, np.isnan(running[:, 0]))
        fixed = clear(fleet.committed(running), inputs.demand, otherwise=self._exact.price)
        outcomes = self._outcomes | {"fixed_commitment": Outcome(fixed.price, fixed.demand_mw)}
        self._outcomes = {}
        for rule, label in LABELS.items():
            self._progress.stage(f"Finding uplift: {label.lower()}")
            self._outcomes[rule] = settled(fleet, scheduler, self._periods, outcomes[rule])
        self._progress.stage("Tracing the price exchange")
        return scheduler

    def result(self, scheduler: Scheduler | None) -> Result:
        inputs, outcomes, hull = self._inputs, self._outcomes, self._outcomes["hull"]
        by_rule = {rule: tables.totals(inputs, each) for rule, each in outcomes.items()}
        traces = [
            trace(inputs, self._pace, rule, exact, scheduler, self._progress) for rule, exact in self._targets.items()
        ]
        settlement = hull.settlement
        return Result(
            status="feasible" if self._by_exchange else "optimal",
            conclusion=self._conclusion(by_rule),
            figures=tuple(self._figures(by_rule["hull"])),
            sheets=(
                tables.prices_table(inputs, hull, self._exact, self._by_exchange),
                tables.rules_table(by_rule),
                tables.rule_prices_table(inputs, outcomes),
                *(tables.schedule_tables(inputs, settlement) if settlement else ()),
                trace_table(inputs, traces),
            ),
            charts=(
                *charts.hourly_charts(inputs, outcomes),
                *(charts.curve_charts(inputs, outcomes, scheduler) if scheduler else ()),
                charts.crossing(inputs, self._targets["hull"]),
                *trace_charts(traces),
            ),
            checks=(*self._price_checks, *(checks.schedule_checks(inputs, hull, settlement) if settlement else ())),
            warnings=(*inputs.warnings, *self._warnings()),
            calendar=calendar_of(inputs.timeline, int(hull.demand_mw.argmax())),
        )

    def _figures(self, hull: dict[str, float]) -> Iterator[Figure]:
        yield Figure("average_price", "Mean price", hull["price"], "$/MWh", "Over the hours.", True)
        yield Figure("demand_mwh", "Demand", hull["demand_mwh"], "MWh", "At these prices.", True)
        scheduled = self._outcomes["hull"].settlement is not None
        yield Figure(
            "uplift",
            "Uplift",
            hull["uplift"],
            "$",
            "Suppliers' best profit less their profit on the schedule.",
            scheduled,
        )
        yield Figure(
            "make_whole",
            "Make-whole",
            hull["make_whole"],
            "$",
            "The part of uplift that covers losses.",
            scheduled and not self._by_exchange,
        )
        yield Figure("revenue", "Revenue", hull["revenue"], "$", "Price times demand.")
        yield Figure("supply_cost", "Supply cost", hull["supply_cost"], "$", "Of the least-cost schedule.")
        yield Figure("profit", "Supplier profit", hull["profit"], "$", "Before uplift.")
        if self._by_exchange:
            distance = float(abs(self._outcomes["hull"].price - self._exact.price).max())
            yield Figure(
                "distance", "From the exact price", distance, "$/MWh", "The largest difference in any period.", True
            )
        yield Figure("start_price", "Exchange's starting price", self._pace.start, "$/MWh", "Its first price.")
        yield Figure(
            "step",
            "Exchange's step",
            self._pace.step,
            "",
            "The k-th adjustment is this over k, for each MW of imbalance.",
        )

    def _conclusion(self, by_rule: dict[str, dict[str, float]]) -> str:
        price, money = self._outcomes["hull"].price, self._currency
        low, high = (quantity(float(each), "$/MWh", money) for each in (price.min(), price.max()))
        prices = f"The price is {high} throughout." if low == high else f"Prices run from {low} to {high}."
        uplift = [by_rule.get(rule, {}).get("uplift", np.nan) for rule in ("hull", "fixed_commitment")]
        if not np.isfinite(uplift).all():
            return prices
        hull, fixed = (quantity(each, "$", money) for each in uplift)
        return f"{prices} They leave {hull} of uplift, where marginal prices with the commitment fixed leave {fixed}."

    def _warnings(self) -> Iterator[str]:
        if ranged := int((self._exact.highest > self._exact.lowest).sum()):
            yield (
                f"A range of prices is optimal in {counted(ranged, 'period')}. The lowest is taken, where there is one."
            )
        unmet = [
            LABELS[rule] for rule, each in self._outcomes.items() if each.settlement and np.isnan(each.uplift).any()
        ]
        if unmet:
            yield (
                "In some periods no commitment can serve the demand under these rules, so uplift is blank: "
                f"{listing(unmet)}."
            )


def _require_capacity(inputs: Inputs, exact: Clearing) -> None:
    if np.isnan(exact.demand_mw).any():
        firm, capacity = (
            inputs.demand.stated_mw - inputs.demand.shed_mw.sum(axis=1),
            inputs.fleet.capacity_mw @ inputs.fleet.count,
        )
        at = int(np.where(np.isnan(exact.demand_mw), firm - capacity, -np.inf).argmax())
        raise NoSolutionError(
            f"Supply is {number(max(float(firm[at] - capacity[at]), 0), 6)} MW short "
            f"on {inputs.timeline.place(at)}: firm load "
            f"of {number(float(firm[at]), 6)} MW meets {number(float(capacity[at]), 6)} MW of capacity. "
            "Add a unit, or let a load be curtailed."
        )


def _require_schedules(inputs: Inputs, exact: Clearing, unmet: Flags) -> None:
    if unmet.any():
        at = int(unmet.argmax())
        also = f" (and in {counted(int(unmet.sum()) - 1, 'other period')})" if unmet.sum() > 1 else ""
        raise NoSolutionError(
            f"No set of units can supply exactly {number(float(exact.demand_mw[at]), 6)} "
            f"MW on {inputs.timeline.place(at)}{also}, "
            "because of their minimum outputs. Lower a minimum, add a small unit, or ask for prices only."
        )
