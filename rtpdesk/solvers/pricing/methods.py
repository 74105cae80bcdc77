"""The three ways to solve the system, each with the same kind of outcome."""

from dataclasses import dataclass

from rtpdesk.solvers.bracket import Bracket, Ending
from rtpdesk.solvers.pricing.copies import Copies
from rtpdesk.solvers.pricing.greedy import solve_greedy
from rtpdesk.solvers.pricing.integer import solve_integer
from rtpdesk.solvers.pricing.linear import dual_bound, solve_linear, with_fixed, with_lowest_prices
from rtpdesk.solvers.pricing.system import Plan, System


@dataclass(frozen=True, eq=False)
class Outcome:
    plan: Plan
    cost: float
    lower_bound: float
    ending: Ending


def linear(system: System, bracket: Bracket) -> Outcome:
    copies = Copies(system, whole=False)
    bracket.progress.stage("Finding prices")
    plan = solve_linear(copies.system, bracket)
    ending = bracket.ending()
    if ending == "optimal":
        plan = with_lowest_prices(copies.system, plan)
    lower = bracket.lower if system.flexible else dual_bound(copies.system, plan.price, plan.limit_price)
    return _outcome(copies, plan, lower, ending)


def integer(system: System, bracket: Bracket, thorough: bool = True) -> Outcome:
    copies = Copies(system, whole=True)
    plan = solve_integer(copies.system, bracket, thorough)
    plan = with_lowest_prices(with_fixed(copies.system, plan.commitment), plan)
    unproved = not (thorough or bracket.closed or bracket.interrupted)
    return _outcome(copies, plan, bracket.lower, "feasible" if unproved else bracket.ending())


def greedy(system: System, bracket: Bracket, step: float, partial_annual: bool) -> Outcome:
    """Identical copies see the same prices and act alike, so they can be pooled."""
    copies = Copies(system, whole=False)
    plan, lower = solve_greedy(copies.system, bracket, step, partial_annual)
    return _outcome(copies, plan, lower, "feasible")


def _outcome(copies: Copies, plan: Plan, lower: float, ending: Ending) -> Outcome:
    return Outcome(copies.share_out(plan), copies.system.cost(plan), lower, ending)
