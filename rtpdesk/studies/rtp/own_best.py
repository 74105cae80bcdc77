"""The most that a store, or a resource with limits that link its periods, could earn at given prices.

Each solves its own small problem with SciPy, written apart from the solvers. The duals are the values of its limits.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.timeline import Timeline
from rtpdesk.studies.rtp.resources import Resource, Store


@dataclass(frozen=True)
class Best:
    rent: float
    values: dict[str, float]
    """Of a further unit of each limit, over the contract period."""


def best_of_resource(resource: Resource, timeline: Timeline, price: Floats, whole: bool = False) -> Best:
    """For one copy. The variables are its steps, make-up, daily and annual commitment, and choice of service."""
    from scipy import sparse

    (periods, steps), days, hours = resource.step_mw.shape, len(timeline.days), timeline.weighted_hours
    in_day = sparse.csr_array((np.ones(periods), (np.arange(periods), timeline.day)))
    output, energy = sparse.kron(sparse.eye_array(periods), np.ones((1, steps)), "csr"), in_day.T * timeline.hours
    committed = sparse.kron(in_day, np.ones((steps, 1)), "csr") * resource.step_mw.reshape(-1, 1)
    share, one, length = resource.makeup, np.ones((1, 1)), sparse.diags_array(timeline.hours)
    at_full_load = np.divide(hours, resource.capacity_mw, out=np.zeros(periods), where=resource.capacity_mw > 0)
    made_up = [share * energy @ output, -energy]
    rows: dict[str, tuple[list[Any], float]] = {
        "steps": ([sparse.eye_array(periods * steps), None, -committed, None, None], 0),
        "minimum": ([-output, sparse.csr_array((periods, periods)), in_day * resource.min_mw[:, None], None, None], 0),
        "annual": ([None, None, sparse.eye_array(days), -np.ones((days, 1)), None], 0),
        "service": ([None, None, None, one, one], 1),
        "energy_limit": ([hours[None] @ output, None, None, None, None], resource.energy_limit),
        "daily_limit": ([energy @ output, None, None, None, None], resource.daily_limit),
        "max_events": ([None, None, timeline.weight[None], None, None], resource.max_events),
        "max_hours": ([at_full_load[None] @ output, None, None, None, None], resource.max_hours),
    }
    if share:
        rows["made up"], rows["no more"] = (
            ([*made_up, None, None, None], 0),
            ([-made_up[0], energy, None, None, None], 0),
        )
        rows["other hours"] = ([share * length @ output - in_day @ made_up[0], length, None, None, None], 0)
    has_other = np.isfinite(resource.other_cost)
    saving = hours @ (price * resource.demand_mw) - resource.other_cost if has_other else 0.0
    gain = [
        (hours[:, None] * (price[:, None] - resource.step_cost)).ravel(),
        -hours * price,
        -timeline.weight * resource.daily_cost,
        np.array([-resource.annual_cost, saving]),
    ]
    upper = [
        np.full(periods * steps, np.inf),
        np.full(periods, resource.makeup_mw if share else 0),
        np.ones(days),
        np.array([1.0, has_other]),
    ]
    return _maximum(
        np.concatenate(gain),
        np.concatenate(upper),
        rows,
        {"makeup_mw": slice(periods * steps, periods * (steps + 1))},
        (days + 2) * whole,
    )


def best_of_store(store: Store, timeline: Timeline, price: Floats) -> Best:
    """The variables are its charge, discharge and level."""
    from scipy import sparse

    count, value, hours = len(price), timeline.weighted_hours * price, sparse.diags_array(timeline.hours)
    change = sparse.eye_array(count) - sparse.csr_array(
        (np.ones(count), (np.arange(count), timeline.before)), shape=(count, count)
    )
    # Spilling stored energy gains nothing at prices of zero or more, so an inequality will do.
    rows: dict[str, tuple[list[Any], float]] = {"level": ([-store.efficiency * hours, hours, change], 0)}
    # An unlimited store would earn without end on a rounding error in the prices.
    upper = np.repeat(
        np.minimum(
            [store.power_mw, store.power_mw, store.energy_mwh], store.most_mw * np.array([1, 1, timeline.hours.sum()])
        ),
        count,
    )
    return _maximum(
        np.concatenate([-value, value, 0 * value]),
        upper,
        rows,
        {"power_mw": slice(2 * count), "energy_mwh": slice(2 * count, None)},
        0,
    )


def _maximum(
    gain: Floats, upper: Floats, rows: dict[str, tuple[list[Any], float]], bounds: dict[str, slice], whole: int
) -> Best:
    """The last `whole` variables are whole numbers."""
    from scipy import optimize, sparse

    rows = {name: each for name, each in rows.items() if np.isfinite(each[1])}
    blocks = [[None if block is None else sparse.csr_array(block) for block in each] for each, _ in rows.values()]
    sizes = [next(block.shape[0] for block in each if block is not None) for each in blocks]
    limits, matrix = np.repeat([limit for _, limit in rows.values()], sizes), sparse.block_array(blocks, format="csr")
    scale, integer = float(abs(gain).max()) / 1e4 or 1.0, np.arange(len(gain)) >= len(gain) - whole
    options: Any = {"mip_rel_gap": 1e-9} if whole else {"dual_feasibility_tolerance": 1e-9}
    solve: Any = optimize.linprog  # Its type stubs do not allow a sparse matrix.
    found = solve(
        -gain / scale,
        matrix,
        limits,
        bounds=np.column_stack([np.zeros(len(upper)), upper]),
        integrality=integer,
        options=options,
    )
    if whole or found.status:
        return Best(np.nan if found.status else -found.fun * scale, {})
    values = dict(zip(rows, np.add.reduceat(found.ineqlin.marginals, np.cumsum(sizes) - sizes), strict=True))
    values |= {name: found.upper.marginals[part].sum() for name, part in bounds.items()}
    return Best(-found.fun * scale, {name: max(-float(value) * scale, 0.0) for name, value in values.items()})
