"""A plain validator of schedules, which shares nothing with the dynamic programme or the integer model."""

from itertools import groupby

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.market.day import Day, Mix, Schedules


def breach_mw(day: Day, mix: Mix) -> float:
    """The largest breach of any unit's, load's or battery's own limits. A broken time or start counts as infinite."""
    schedules = mix.schedules
    units, on = day.units.of(schedules.unit), schedules.on
    above, held, was_on = schedules.mw - units.min_mw * on, schedules.reserve_mw, units.initial_hours > 0
    before = np.column_stack([np.where(was_on, units.initial_mw, 0), above[:, :-1]])
    starts, stops = (
        on & ~np.column_stack([was_on, on[:, :-1]]),
        on & ~np.column_stack([on[:, 1:], np.ones_like(was_on)]),
    )
    breaches = [-above, -held, above + held - units.span_mw * on, held * ~units.holds_reserve[:, None]]
    breaches += [
        above + held - before - units.rise_mw,
        before - above - units.fall_mw,
        schedules.mw @ day.hours - units.daily_limit,
    ]
    breaches += [(above + held - units.first_mw)[starts], (above + held - units.last_mw)[stops]]
    breaches.append(np.abs(np.bincount(schedules.unit, mix.weight, len(day.units)) - 1.0))
    if (
        (units.must_run & ~on.all(axis=1)).any()
        or (was_on & ~on[:, 0] & ~units.may_stop_at_once).any()
        or np.isnan(costs(day, schedules)).any()
    ):
        return np.inf
    return max(_rest_breach(day, mix), *(float(np.nanmax(each, initial=0)) for each in breaches))


def costs(day: Day, schedules: Schedules) -> Floats:
    """NaN for a schedule that breaks a minimum time."""
    units, on = day.units.of(schedules.unit), schedules.on
    above = (schedules.mw - units.min_mw * on)[..., None]
    used = np.clip(above - (np.cumsum(units.step_mw, axis=2) - units.step_mw), 0, units.step_mw)
    total = (used * units.step_cost).sum(axis=2) @ day.hours + (units.idle_cost * on).sum(axis=1)
    for row, states in enumerate(on.tolist()):
        spells = [
            (bool(units.initial_hours[row] > 0), abs(units.initial_hours[row])),
            *zip(states, day.hours.tolist(), strict=True),
        ]
        lasting = [
            (state, sum(hours for _, hours in group)) for state, group in groupby(spells, key=lambda spell: spell[0])
        ]
        for state, hours in lasting[:-1]:
            if hours < (units.min_up if state else units.min_down)[row] - 1e-8:
                total[row] = np.nan
            elif not state:
                total[row] += units.start_cost[row, max(int((units.start_after[row] <= hours + 1e-8).sum()) - 1, 0)]
    return np.asarray(total)


def recomputed_cost(day: Day, mix: Mix) -> float:
    total = float(mix.weight @ costs(day, mix.schedules))
    for each, mw in zip(day.smooth, mix.rest.given_mw, strict=False):
        used = np.clip((mw - each.must_mw)[:, None] - (np.cumsum(each.step_mw, axis=1) - each.step_mw), 0, each.step_mw)
        total += each.must_cost + day.hours @ (used * each.step_cost).sum(axis=1)
    return total


def imbalance_mw(day: Day, mix: Mix) -> float:
    """Solves for angles afresh.

    What no angles can explain is an imbalance, as is a flow or a reserve beyond its limit.
    """
    network, sent = day.network, -day.demand_mw
    buses = [
        *day.units.bus[mix.schedules.unit],
        *(each.bus for each in day.smooth),
        *(each.bus for each in day.batteries),
    ]
    for bus, mw in zip(
        buses, [*(mix.weight[:, None] * mix.schedules.mw), *(mix.rest.given_mw - mix.rest.taken_mw)], strict=True
    ):
        sent[bus] += mw
    joins = np.zeros((len(network.ends), len(sent)))
    for line, (start, end) in enumerate(network.ends):
        joins[line, start], joins[line, end] = 1, -1
    carries = joins / network.reactance[:, None]
    flow = carries @ np.linalg.lstsq(joins.T @ carries, sent, rcond=1e-12)[0]
    breaches = (
        abs(sent - joins.T @ flow),
        abs(flow) - network.limit_mw[:, None],
        day.reserve_mw - mix.weight @ mix.schedules.reserve_mw,
    )
    return max(float(each.max(initial=0)) for each in breaches)


def _rest_breach(day: Day, mix: Mix) -> float:
    rest, hours, breaches = mix.rest, day.hours, [0.0]
    for each, given, taken in zip(day.smooth, rest.given_mw, rest.taken_mw, strict=False):
        breaches += [
            (each.must_mw - given).max(),
            (given - each.must_mw - each.step_mw.sum(axis=1)).max(),
            given @ hours - each.daily_limit,
        ]
        breaches += [abs(taken @ hours - each.makeup * (given @ hours)), taken.max() - each.makeup_mw]
    first = len(day.smooth)
    for battery, given, taken, level in zip(
        day.batteries, rest.given_mw[first:], rest.taken_mw[first:], rest.level_mwh, strict=True
    ):
        breaches += [abs(level - np.roll(level, 1) - hours * (battery.efficiency * taken - given)).max(), -level.min()]
        breaches += [level.max() - battery.energy_mwh, max(given.max(), taken.max()) - battery.power_mw]
    return float(max(breaches))
