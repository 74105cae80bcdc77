"""A whole-unit schedule.

Any schedule costs the hull value plus what its participants lose against their best at hull prices. So an integer model
need only decide the periods in which a unit would lose little by switching. It widens until the gap is proved:
either by the hull value, or because every schedule that it leaves out loses too much.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.highs import BatchedModel, Entries, InfeasibleError, Solution
from rtpdesk.solvers.market.balance import Balance
from rtpdesk.solvers.market.day import Day, ImbalanceError, Mix, Prices, Schedules, together
from rtpdesk.solvers.market.formulation import UnitColumns, add_unit, commitment_cost
from rtpdesk.solvers.market.pricing import Hull
from rtpdesk.solvers.market.responses import Responder
from rtpdesk.solvers.progress import StoppedError

# The first model decides this many unit-periods beyond those in which a unit is torn, and each later one four
# times as many.
FIRST_EXTRA = 100
# Up to this many unit-periods the whole model is quick; and up to this many, one that can prove the gap.
SMALL, PROVABLE = 120, 5000
# A model that cannot prove the gap is left after this many branches.
MOST_NODES = 100
# Here HiGHS gains more by branching than by cutting.
_BRANCH_EARLY = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pool_soft_limit": 100,
    "mip_pscost_minreliable": 0,
}
# Its heuristics pay only in finding a large day's first schedules.
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 1,
}


@dataclass(frozen=True, eq=False)
class Scheduled:
    mix: Mix
    prices: Prices
    """With its commitment fixed."""


class _Model:
    """Units in `free` decide everything, those in `moving` only their output, and the rest keep their schedule."""

    def __init__(
        self, day: Day, start: Schedules, free: Ints, moving: Ints, watched: Flags, elastic: bool = False
    ) -> None:
        self.model, self._start = BatchedModel(), start
        self.balance = balance = Balance(self.model, day, watched)
        self.columns: list[UnitColumns] = [add_unit(self.model, day, unit) for unit in free.tolist()]
        self.columns += [
            add_unit(self.model, day, unit, start.on[unit]) for unit in moving.tolist() if start.on[unit].any()
        ]
        self._kept = ~np.isin(start.unit, [each.unit for each in self.columns])
        mw, entries = start.mw * self._kept[:, None], list[Entries]()
        for each in self.columns:
            mw[each.unit] = each.fixed_mw
            entries += each.output(balance.rows[day.units.bus[each.unit]]) + each.reserve(balance.rows[-1])
        if elastic:
            self.model.set_costs(np.arange(self.model.column_count), 0.0)
            self.unmet = self.model.add_columns(np.ones((2, *balance.rows.shape)))
            entries += [(balance.rows, self.unmet[0], 1.0), (balance.rows, self.unmet[1], -1.0)]
        balance.close(entries, np.vstack([day.at_buses(day.units.bus, mw), start.reserve_mw[self._kept].sum(axis=0)]))
        self.on = np.array([each.on for each in self.columns[: len(free)]], dtype=int).reshape(-1, len(day.hours))

    def decide(self, held: Flags, on: Flags) -> None:
        """Makes the free units' decisions whole, and fixes those that are held."""
        self.model.make_integer(np.array([each.switches for each in self.columns[: len(on)]], dtype=int))
        self.model.make_integer(self.on)
        self.model.set_bounds(self.on[held], 1.0 * on[held], 1.0 * on[held])

    @property
    def fixed_cost(self) -> float:
        """What the model's objective leaves out."""
        moving = (commitment_cost(each.day, each.unit, each.given) for each in self.columns if not each.on.size)
        return float(self._start.cost[self._kept].sum() + sum(moving) + self.balance.rest.must_cost)

    def read(self, solution: Solution) -> Mix:
        found = together(self._start.of(self._kept), *(each.read(solution.values) for each in self.columns))
        return Mix(found.of(np.argsort(found.unit)), np.ones(len(found)), self.balance.rest.read(solution.values))


def schedule(day: Day, hull: Hull, responder: Responder, bracket: Bracket) -> Scheduled:
    start, best = _heaviest(hull), None
    regret = responder.regret(hull.prices, start.on) * (start.on.size > SMALL)
    ranked = np.append(np.sort(regret, axis=None), np.inf)
    count = int((ranked <= 2e-6 * abs(hull.value)).sum()) + FIRST_EXTRA
    bracket.record(lower=hull.value)
    while not (bracket.closed or bracket.interrupted):
        most = float(ranked[min(count, regret.size)])
        enough = bracket.upper - bracket.gap * abs(bracket.upper) - hull.value if best else np.inf
        most = enough if best and (regret.size <= PROVABLE or enough < most) else most
        found = _search(day, hull, best.mix.schedules if best else start, regret, most, bracket)
        if found is not None and (dispatched := dispatch(day, found.schedules, hull.watched)).mix.cost < bracket.upper:
            best = dispatched
            bracket.record(upper=best.mix.cost)
        if most >= min(enough, regret.max(initial=0)):
            break
        count *= 4
    if best is None:
        bracket.progress.raise_if_stopping()
        raise _imbalance(day, start, hull.watched, bracket)
    return best


def dispatch(day: Day, schedules: Schedules, watched: Flags) -> Scheduled:
    model = _Model(day, schedules, schedules.unit[:0], schedules.unit, watched)
    solution = model.balance.solve()
    assert solution is not None
    return Scheduled(model.read(solution), model.balance.prices(solution))


def relaxed_prices(day: Day, schedules: Schedules, watched: Flags, bracket: Bracket) -> Prices:
    """With every decision to run, start or stop a fraction."""
    model = _Model(day, schedules, schedules.unit, schedules.unit[:0], watched)
    model.model.interrupt_when(lambda: bracket.progress.stopping)
    if (solution := model.balance.solve()) is None:
        raise StoppedError
    return model.balance.prices(solution)


def _search(day: Day, hull: Hull, start: Schedules, regret: Floats, most: float, bracket: Bracket) -> Mix | None:
    """Among the schedules in which no unit loses more than `most` by one switch from the hull's."""
    leading = _heaviest(hull).on
    loose = (regret <= most) | (start.on != leading)
    free, others = np.flatnonzero(loose.any(axis=1)), np.flatnonzero(~loose.any(axis=1))
    bracket.progress.stage(f"Scheduling {len(free):,} of {len(loose):,} units")
    proves = loose.all() or hull.value + most >= bracket.upper - 1.001 * bracket.gap * abs(bracket.upper)
    all_move = proves or loose.size <= PROVABLE
    model = _Model(day, start, free, others if all_move else np.intersect1d(others, _mixed(hull)), hull.watched)
    model.decide(~loose[free], leading[free])
    model.model.set_options(**_options(bracket, model.fixed_cost, proves, loose.size))
    model.model.interrupt_when(lambda: bracket.interrupted)
    if np.isfinite(bracket.upper):
        model.model.suggest(model.on, start.on[free] * 1.0)
    with suppress(InfeasibleError):
        if (solution := model.balance.solve()) is not None:
            if all_move or not others.size:
                bracket.record(
                    lower=min(solution.bound + model.fixed_cost, hull.value + regret[~loose].min(initial=np.inf))
                )
            return model.read(solution)
    return None


def _options(bracket: Bracket, fixed_cost: float, proves: bool, size: int) -> dict[str, float]:
    """The model leaves fixed costs out, so its gap is given in money."""
    allowed = 0.0 if size <= SMALL else bracket.gap * abs(bracket.lower)
    options = {
        **_BRANCH_EARLY,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": allowed if proves else allowed / 2,
        "objective_target": bracket.lower + allowed - fixed_cost,
        "time_limit": bracket.seconds_left,
    }
    if size <= PROVABLE or (proves and np.isfinite(bracket.upper)):
        options |= _NO_HEURISTICS
    return options if proves else options | {"mip_max_nodes": MOST_NODES}


def _heaviest(hull: Hull) -> Schedules:
    order = np.lexsort((-hull.mix.weight, hull.mix.schedules.unit))
    return hull.mix.schedules.of(order[np.unique(hull.mix.schedules.unit[order], return_index=True)[1]])


def _mixed(hull: Hull) -> Ints:
    return np.flatnonzero(np.bincount(hull.mix.schedules.unit) > 1)


def _imbalance(day: Day, start: Schedules, watched: Flags, bracket: Bracket) -> Exception:
    model = _Model(day, start, start.unit, start.unit[:0], watched, elastic=True)
    model.model.make_integer(model.on)
    model.model.interrupt_when(lambda: bracket.progress.stopping)
    if (solution := model.balance.solve()) is None:
        return StoppedError()
    unmet = solution.values[model.unmet[0]] - solution.values[model.unmet[1]]
    return ImbalanceError(unmet[:-1], unmet[-1])
