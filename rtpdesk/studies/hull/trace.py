"""The price exchange, round by round."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.hull.exchange import Quadratic, exchange
from rtpdesk.solvers.hull.schedules import Scheduler
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import Axis, Chart, Plot, Series
from rtpdesk.studies.hull.inputs import Inputs
from rtpdesk.studies.hull.rules import LABELS, Outcome, settled
from rtpdesk.studies.hull.settings import Settings
from rtpdesk.studies.result import Field, ResultTable, picked

# Uplift needs a schedule for every iterate, so the trace keeps to this many periods round the peak.
TRACED_PERIODS = 24


@dataclass(frozen=True)
class Pace:
    start: float
    step: float
    iterations: int

    @classmethod
    def of(cls, inputs: Inputs, settings: Settings, exact_price: Floats, progress: Progress) -> "Pace":
        """By default it starts at the fleet's mean entry price, with the best of a few steps on a sample of periods."""
        weight = inputs.fleet.capacity_mw * inputs.fleet.count + 1e-300
        start = settings.start_price or max(float(np.average(inputs.fleet.entry_price, weights=weight)), 0.0) or 1.0
        if settings.step is not None:
            return cls(start, settings.step, int(settings.iterations))
        safe = start / max(float(weight.sum(axis=1).max()), 1e-6)  # Too short ever to fall to the floor.
        sample = np.argsort(exact_price)[np.linspace(0, len(exact_price) - 1, TRACED_PERIODS).astype(int)]
        paces = (cls(start, safe * factor, int(settings.iterations)) for factor in (1, 2, 4, 8))
        return min(
            paces, key=lambda pace: abs(pace.run(inputs, sample, "hull", progress)[0][-1] - exact_price[sample]).max()
        )

    def run(self, inputs: Inputs, periods: Ints, rule: str, progress: Progress) -> tuple[Floats, Floats]:
        fleet = inputs.fleet.at(periods)
        supply = fleet.hull() if rule == "hull" else Quadratic(fleet)
        return exchange(supply.at, inputs.demand.of(periods), self.start, self.step, self.iterations, progress)


@dataclass(frozen=True, eq=False)
class Trace:
    """By iteration and traced period."""

    rule: str
    periods: Ints
    price: Floats
    excess_mw: Floats
    uplift: Floats
    error: Floats
    """From the price that the exchange is heading for."""


def trace(
    inputs: Inputs, pace: Pace, rule: str, exact: Outcome, scheduler: Scheduler | None, progress: Progress
) -> Trace:
    count = len(inputs.timeline)
    first = max(min(int(exact.demand_mw.argmax()) - TRACED_PERIODS // 2, count - TRACED_PERIODS), 0)
    periods = np.arange(first, min(first + TRACED_PERIODS, count))
    price, excess = pace.run(inputs, periods, rule, progress)
    every = np.tile(periods, len(price))
    iterates = Outcome(price.ravel(), inputs.demand.of(every).at(price.ravel()))
    if scheduler is not None:
        iterates = settled(inputs.fleet.at(every), scheduler, every, iterates)
    uplift = iterates.uplift.reshape(price.shape) * inputs.timeline.hours[periods]
    return Trace(rule, periods, price, excess, uplift, abs(price - exact.price[periods]))


def trace_table(inputs: Inputs, traces: list[Trace]) -> ResultTable:
    timeline, rounds = inputs.timeline, len(traces[0].price)
    periods = np.concatenate([np.repeat(each.periods, rounds) for each in traces])

    def column(name: str) -> Floats:
        return np.concatenate([getattr(each, name).T.ravel() for each in traces])

    fields = (
        Field("rule", "Rule", [each.rule for each in traces for _ in range(each.price.size)]),
        Field("day", "Day", picked(timeline.days, timeline.day[periods])),
        Field("period", "Period", [timeline.periods[each] for each in periods]),
        Field("iteration", "Iteration", np.arange(len(periods)) % rounds),
        Field("price", "Price", column("price"), "$/MWh"),
        Field("imbalance_mw", "Supply less demand", column("excess_mw"), "MW"),
        Field("uplift", "Uplift", column("uplift"), "$", "Blank where no commitment can serve that demand."),
    )
    return ResultTable(
        "iterations", "Price exchange", f"Each round, for up to {TRACED_PERIODS} periods round the peak.", fields
    )


def trace_charts(traces: list[Trace]) -> list[Chart]:
    rounds, axis = np.arange(float(len(traces[0].price))), Axis("Iteration", whole=True)
    colour = list(LABELS).index
    errors = tuple(Series(LABELS[t.rule], rounds, t.error.mean(axis=1), colour=colour(t.rule)) for t in traces)
    charts: list[Chart] = [
        Plot("Price exchange: distance from the exact price", axis, Axis("Mean distance", "$/MWh"), errors)
    ]
    if np.isfinite(traces[0].uplift).any():
        uplift = tuple(Series(LABELS[t.rule], rounds, t.uplift.mean(axis=1), colour=colour(t.rule)) for t in traces)
        charts.append(Plot("Price exchange: uplift", axis, Axis("Mean uplift", "$"), uplift))
    return charts
