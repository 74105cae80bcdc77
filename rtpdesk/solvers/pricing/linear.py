"""The linear programme and its prices."""

from dataclasses import replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import SolverError
from rtpdesk.solvers.pricing.benders import solve_by_spans
from rtpdesk.solvers.pricing.cuts import CutModel
from rtpdesk.solvers.pricing.system import Commitment, Plan, ShortageError, System
from rtpdesk.solvers.progress import Progress, StoppedError

# As near to exact as double precision allows.
EXACT = 1e-11
# Shorter spans spend their time in Python, and longer ones in the simplex method.
SPAN_PERIODS = 96
# A model of fewer periods than this is solved before anyone could press Stop.
LONG_SOLVE_PERIODS = 500


def solve_linear(system: System, bracket: Bracket) -> Plan:
    """Raises ShortageError if no plan serves the load."""
    require_capacity(system)
    # The penalty must exceed every price, but a needlessly high one costs precision. So start low.
    for penalty in first_penalty(system) * 100.0 ** np.arange(4):
        plan = _solve(system, penalty, bracket)
        if system.shortage_mw(plan).max() <= system.negligible_mw:
            return plan
        nearest = _solve(system.without_costs(), 1.0, bracket.inner(EXACT))
        if system.shortage_mw(nearest).max() > system.negligible_mw:
            raise ShortageError(system.shortage_mw(nearest), by_limits=True)
    raise SolverError("prices exceed every bound")


def with_lowest_prices(system: System, plan: Plan) -> Plan:
    """Where load ends exactly on a step, a range of prices is optimal. This takes the cost of the last MWh.

    Only round, hand-made figures land exactly on a step, so a long timeline is spared the second solve.
    """
    if len(system.day) > LONG_SOLVE_PERIODS or system.flexible:
        return plan
    lighter = replace(system, load_mw=system.load_mw - max(100 * system.negligible_mw, 1e-6))
    lower = solve_linear(lighter, Bracket(Progress(), EXACT))
    bounds = [dual_bound(system, each.price, each.limit_price) for each in (plan, lower)]
    still_optimal = bounds[1] >= bounds[0] - EXACT * abs(bounds[0])
    return replace(plan, price=lower.price, limit_price=lower.limit_price) if still_optimal else plan


def dispatch(system: System, commitment: Commitment, bracket: Bracket) -> Plan:
    """The least-cost use of fixed commitments, and its marginal prices."""
    return replace(solve_linear(with_fixed(system, commitment), bracket.inner(EXACT)), commitment=commitment)


def with_fixed(system: System, commitment: Commitment) -> System:
    """The system that is left to dispatch once those commitments are made."""
    daily = commitment.daily[system.day]
    min_mw = system.min_mw * daily
    left = system.total_limit - system.weighted_hours @ min_mw
    nothing = np.zeros_like(system.count)
    fixed = replace(
        system,
        load_mw=system.load_mw - system.other_mw @ commitment.other,
        count=nothing + 1,
        annual_cost=nothing,
        other_cost=nothing + np.inf,
        energy_limit=np.maximum(left, 0),
        daily_cost=np.zeros_like(system.daily_cost),
        min_mw=np.where(system.linked, 0.0, min_mw),
        daily_limit=np.maximum(_daily_room(system, min_mw), 0),
        max_events=nothing + np.inf,
        step_mw=system.step_mw * daily[:, system.owner],
    )
    # A minimum that draws on a limit would make its resource choose again, so it leaves the load instead.
    return replace(fixed, load_mw=fixed.load_mw - min_mw[:, system.linked].sum(axis=1))


def _daily_room(system: System, min_mw: Floats) -> Floats:
    return system.daily_limit * np.where(system.daily_limited, system.count, 1) - system.by_day(
        system.hours[:, None] * min_mw
    )


def dispatch_if_feasible(system: System, commitment: Commitment, bracket: Bracket) -> Plan | None:
    """None if those commitments cannot serve the load, or break a limit by themselves."""
    min_mw = system.min_mw * commitment.daily[system.day]
    forced = system.budget_use(commitment.daily, min_mw).sum(axis=0)
    if (forced > system.budgets * (1 + 1e-9)).any() or _daily_room(system, min_mw).min() < -system.negligible_mw:
        return None
    try:
        return dispatch(system, commitment, bracket)
    except ShortageError:
        return None


def dual_bound(system: System, price: Floats, limit_price: Floats) -> float:
    """The dual objective (11), through (16) to (18): no plan costs less, whatever the prices."""
    net_price = price[:, None] - limit_price
    above_minimum = system.by_resource(system.step_mw * np.maximum(net_price[:, system.owner] - system.step_cost, 0))
    daily = system.by_day(system.hours[:, None] * (above_minimum + system.min_mw * net_price)) - system.daily_cost
    annual = system.weight @ np.maximum(daily, 0) - system.annual_cost
    bill = system.weighted_hours * price
    rent = np.maximum(np.maximum(annual, 0), bill @ system.other_mw - system.other_cost)
    limits = limit_price[system.limited] @ system.total_limit[system.limited]
    return float(bill @ system.load_mw - rent @ system.count - limits)


def require_capacity(system: System) -> None:
    most = (
        np.maximum(system.capacity_mw, system.other_mw * system.has_other) @ system.count
        + system.storage.power_mw.sum()
    )
    if (system.load_mw - most).max() > system.negligible_mw:
        raise ShortageError(np.maximum(system.load_mw - most, 0), by_limits=False)


def first_penalty(system: System) -> float:
    """Above the price that would repay any resource's fixed costs in a single period."""
    size = system.capacity_mw.max(axis=0)
    fixed = system.daily_cost.max(axis=0) / system.hours.min() + system.annual_cost / system.weighted_hours.min()
    per_mw = np.divide(fixed, size, out=np.zeros_like(size), where=size > 0)
    return 2 * float(system.step_cost.max() + per_mw.max()) or 1.0


def _solve(system: System, penalty: float, bracket: Bracket) -> Plan:
    span_count = min(len(system.day) // SPAN_PERIODS, len(system.weight))
    plan = solve_by_spans(system, penalty, bracket, span_count) if span_count > 1 else None
    return plan or _solve_in_one_piece(system, penalty, bracket)


def _solve_in_one_piece(system: System, penalty: float, bracket: Bracket) -> Plan:
    cuts = CutModel(system, penalty)
    if len(system.day) > LONG_SOLVE_PERIODS:
        cuts.model.interrupt_when(lambda: bracket.progress.stopping)
    while True:
        bracket.progress.raise_if_stopping()
        solution = cuts.model.solve_until_interrupted()
        if solution is None:
            raise StoppedError
        cost, exact = cuts.tighten(solution)
        short = cuts.is_short(solution)
        bracket.record(solution.cost, np.inf if short else cost)
        good_enough = cost - solution.cost <= bracket.gap * abs(cost) or bracket.interrupted
        if exact or (good_enough and not short):
            return cuts.plan(solution)
