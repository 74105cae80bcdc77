"""What a curtailable load does at given prices: each day's curtailment and its subscription are all or nothing."""

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.highs import Model
from rtpdesk.solvers.pricing.flexible import add_makeup_rows
from rtpdesk.solvers.pricing.system import System


def simple_response(load: System, price: Floats) -> Floats:
    """The MW curtailed if it had no limits, for a system of one load. `price` is by period and trial."""
    gain = np.maximum(price - load.step_cost, 0) * load.step_mw
    daily = load.by_day(load.hours[:, None] * gain) - load.daily_cost
    subscribes = load.weight @ np.maximum(daily, 0) > load.annual_cost
    return np.asarray(load.step_mw * ((gain > 0) & (daily > 0)[load.day] & subscribes))


def best_response(load: System, price: Floats) -> tuple[Floats, Floats]:
    """The MW curtailed, and made up, in each period."""
    curtailed = simple_response(load, price[:, None])
    energy = load.by_day(load.hours[:, None] * curtailed)
    within = (load.budget_use(1.0 * (energy > 0), curtailed).sum(axis=0) <= load.budgets).all() and (
        energy <= load.daily_limit
    ).all()
    if within and not load.makeup[0]:
        return curtailed[:, 0], np.zeros(len(price))
    return _within_limits(load, price)


def _within_limits(load: System, price: Floats) -> tuple[Floats, Floats]:
    model, hours, mw = Model(mip_rel_gap=1e-9, mip_abs_gap=0.0), load.weighted_hours, load.step_mw[:, 0]
    curtailed = model.add_columns(hours * (load.step_cost[:, 0] - price), upper=mw)
    makeup = model.add_columns(hours * price, upper=load.makeup_mw[0] if load.makeup[0] else 0.0)
    daily, annual = (
        model.add_columns(load.weight * load.daily_cost[:, 0], upper=1.0),
        model.add_columns(load.annual_cost, upper=1.0),
    )
    periods, days = np.arange(len(price)), np.arange(len(daily))
    model.add_rows(np.zeros(len(price)), (periods, daily[load.day], mw), (periods, curtailed, -1.0))
    model.add_rows(np.zeros(len(daily)), (days, annual, 1.0), (days, daily, -1.0))
    model.add_rows(-load.daily_limit[:, 0], (load.day, curtailed, -load.hours))
    limits = -np.concatenate([load.energy_limit, load.max_events, load.max_hours])
    model.add_rows(
        limits, (0, curtailed, -hours), (1, daily, -load.weight), (2, curtailed, -load.full_load_hours[:, 0])
    )
    if load.makeup[0]:
        add_makeup_rows(model, load.day, load.hours, curtailed, makeup, load.makeup[0])
    model.make_integer(np.append(daily, annual))
    values = model.solve().values
    return np.where(values[curtailed] > 1e-7 * mw, values[curtailed], 0), np.maximum(values[makeup], 0)
