"""From resources to the books of a plan, by any method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.faults import NoSolutionError
from rtpdesk.model.formatting import counted, number
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.bracket import Bracket, Ending
from rtpdesk.solvers.pricing import methods
from rtpdesk.solvers.pricing.greedy import UnmetLimitsError
from rtpdesk.solvers.pricing.system import ShortageError, System
from rtpdesk.studies.rtp.accounts import Account, Books, StoreAccount
from rtpdesk.studies.rtp.resources import Resource, Store, build_system
from rtpdesk.studies.rtp.responsive import Responsive

Method: TypeAlias = Callable[[System, Bracket], methods.Outcome]

# Each pass narrows the fine steps of a demand curve by this much, starting from the width of a coarse one.
MOST_PASSES, FIRST_WIDTH, NARROWING = 8, 0.4, 6


@dataclass(frozen=True, eq=False)
class Solved:
    books: Books
    system: System
    ending: Ending
    bounds: list[tuple[float, float]]


def solve(
    resources: list[Resource], stores: list[Store], timeline: Timeline, method: Method, bracket: Bracket
) -> Solved:
    system, credit = build_system(resources, stores, timeline), sum(each.credit for each in resources)
    try:
        outcome = method(system, bracket)
    except ShortageError as error:
        raise NoSolutionError(_shortage_message(error, system, timeline)) from None
    except UnmetLimitsError:
        raise NoSolutionError(
            "The greedy method found no prices at which whole units serve the load within their energy limits. "
            'Ease the limits, or use the method "Least-cost whole units" (mip), which finds a plan if there is one.'
        ) from None
    plan, commitment, shifts = outcome.plan, outcome.plan.commitment, outcome.plan.shifts
    # Rounding noise would show in the tables as a trickle of output.
    output, daily = system.output_mw(plan), commitment.daily.round(11)
    output[output < 1e-3 * system.negligible_mw] = 0
    accounts = tuple(
        Account(
            resource,
            timeline,
            plan.price,
            output[:, at].copy(),
            shifts.makeup_mw[:, at],
            daily[:, at],
            float(daily[:, at].max()),
            round(float(commitment.other[at]), 11),
            float(plan.limit_price[at]),
        )
        for at, resource in enumerate(resources)
    )
    flows = zip(stores, shifts.charge_mw.T, shifts.discharge_mw.T, shifts.level_mwh.T, strict=True)
    kept = tuple(StoreAccount(store, timeline, plan.price, *rest) for store, *rest in flows)
    books = Books(timeline, plan.price, accounts, kept, outcome.cost - credit, outcome.lower_bound - credit)
    return Solved(books, system, outcome.ending, [(lower - credit, upper - credit) for lower, upper in bracket.history])


def solve_with_curves(
    resources: list[Resource],
    stores: list[Store],
    curves: Responsive,
    method: Method,
    bracket: Bracket,
    accuracy: float,
) -> Solved:
    """Solves again with finer steps round the last prices, until every load is that close to its curve."""
    first_load, around = sum(not each.is_load for each in resources), list[tuple[Floats, float]]()
    for done in range(MOST_PASSES):
        stepped = dict(curves.resources(around[-3:]))
        each_pass = [stepped.get(at - first_load, each) for at, each in enumerate(resources)]
        solved = solve(each_pass, stores, curves.timeline, method, bracket.afresh())
        if solved.ending != "optimal" or bracket.progress.stopping or curves.error(solved.books) <= accuracy:
            break
        around.append((solved.books.price, FIRST_WIDTH / NARROWING ** min(done, 5)))
    return solved


def _shortage_message(error: ShortageError, system: System, timeline: Timeline) -> str:
    short, worst = error.shortage_mw, int(error.shortage_mw.argmax())
    others = int(np.count_nonzero(short > system.negligible_mw)) - 1
    also = f", and short in {counted(others, 'other period')}" if others > 0 else ""
    where = f"Supply is {number(float(short[worst]), 6)} MW short on {timeline.place(worst)}{also}"
    if error.by_limits:
        energy = number(float(timeline.weighted_hours @ short), 6)
        return (
            f"{where}, because limits on energy or curtailment leave {energy} MWh unserved. Raise one, or add a unit."
        )
    return f"{where}. Add capacity, or give a load an outage cost so that it can be curtailed."
