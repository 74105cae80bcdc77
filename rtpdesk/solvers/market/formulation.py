"""One unit as an integer model: the PGLib-UC formulation, for periods of any length, with tighter ramps at a start
or stop."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.highs import Entries, Model
from rtpdesk.solvers.market.day import Day, Schedules, Units

TIE = 1e-9


@dataclass(frozen=True, eq=False)
class UnitColumns:
    day: Day
    unit: int
    on: Ints
    switches: Ints
    """Starts and stops. These two are empty where the commitment is given."""
    given: Flags
    steps: Ints
    held: Ints

    @property
    def fixed_mw(self) -> Floats:
        return np.asarray(self.day.units.min_mw[self.unit] * self.given)

    def output(self, rows: Ints) -> list[Entries]:
        at_minimum: list[Entries] = [(rows, self.on, self.day.units.min_mw[self.unit])] if self.on.size else []
        return [(rows[:, None], self.steps, 1.0), *at_minimum]

    def reserve(self, rows: Ints) -> list[Entries]:
        return [(rows[:, None], self.held, 1.0)]

    def read(self, values: Floats) -> Schedules:
        units, unit, day = self.day.units, self.unit, self.day
        on = values[self.on] > 0.5 if self.on.size else self.given
        steps = np.maximum(values[self.steps], 0) * on[:, None]
        cost = day.hours @ (steps * units.step_cost[unit, :, : steps.shape[1]]).sum(axis=1) + commitment_cost(
            day, unit, on
        )
        reserve = np.maximum(values[self.held], 0).sum(axis=1) * on
        return Schedules(
            np.array([unit]),
            on[None],
            (steps.sum(axis=1) + on * units.min_mw[unit])[None],
            reserve[None],
            np.array([cost]),
        )


def commitment_cost(day: Day, unit: int, on: Flags) -> float:
    units, cost = day.units, float(day.units.idle_cost[unit] @ on)
    stopped = min(units.initial_hours[unit], 0.0)
    for period in np.flatnonzero(np.diff(on, prepend=units.initial_hours[unit] > 0)):
        if on[period]:
            kind = np.searchsorted(units.start_after[unit], day.clock[period] - stopped + TIE, side="right") - 1
            cost += units.start_cost[unit, max(kind, 0)]
        stopped = day.clock[period]
    return cost


def add_unit(model: Model, day: Day, unit: int, given: Flags | None = None) -> UnitColumns:
    """With `given`, only its dispatch is left to decide, and its fixed costs are left out."""
    one, count = day.units.of(slice(unit, unit + 1)), len(day.hours)
    used = int(np.flatnonzero(one.step_mw[0].any(axis=0)).max(initial=0)) + 1
    running = np.ones(count, dtype=bool) if given is None else given
    steps = model.add_columns(
        day.hours[:, None] * one.step_cost[0, :, :used], upper=one.step_mw[0, :, :used] * running[:, None]
    )
    held = model.add_columns(
        np.zeros((count, int(one.holds_reserve[0] and day.reserve_mw.any()))),
        upper=np.where(running, np.inf, 0)[:, None],
    )
    if given is None:
        columns = UnitColumns(day, unit, *_add_commitment(model, day, one, steps, held), ~running, steps, held)
    else:
        _add_given_limits(model, one, given, steps, held)
        columns = UnitColumns(day, unit, np.zeros(0, dtype=int), np.zeros(0, dtype=int), given, steps, held)
    if np.isfinite(one.daily_limit[0]):
        at_minimum: list[Entries] = [(0, columns.on, -day.hours * one.min_mw[0])] if given is None else []
        model.add_rows(columns.fixed_mw @ day.hours - one.daily_limit, (0, steps, -day.hours[:, None]), *at_minimum)
    return columns


def _ramps(one: Units) -> tuple[Floats, Floats]:
    """No wider than matters, and with the initial output counted into the first period."""
    span, before = np.maximum(one.span_mw[0], 0), one.initial_mw[0] if one.initial_hours[0] > 0 else 0.0
    rise, fall = np.minimum(one.rise_mw[0], span), np.minimum(one.fall_mw[0], np.roll(span, 1))
    rise[0] = span[0] if np.isnan(before) else min(one.rise_mw[0, 0] + before, span[0])
    fall[0] = 0.0 if np.isnan(before) else min(one.fall_mw[0, 0] - before, 0)
    return rise, fall


def _add_given_limits(model: Model, one: Units, on: Flags, steps: Ints, held: Ints) -> None:
    (rise, fall), span, rows = _ramps(one), np.maximum(one.span_mw[0], 0), np.arange(len(on))[:, None]
    starts, stops = on & ~np.append(one.initial_hours[0] > 0, on[:-1]), on & ~np.append(on[1:], True)
    top = np.minimum(np.where(starts, np.minimum(span, one.first_mw[0]), span), np.where(stops, one.last_mw[0], np.inf))
    model.add_rows(-np.maximum(top, 0), (rows, steps, -1.0), (rows, held, -1.0))
    if (rise < span).any():
        model.add_rows(-rise, (rows, steps, -1.0), (rows, held, -1.0), (rows[1:], steps[:-1], 1.0))
    if fall[0] < 0 or (fall[1:] < span[:-1]).any():
        model.add_rows(-fall, (rows, steps, 1.0), (rows[1:], steps[:-1], -1.0))


def _add_commitment(model: Model, day: Day, one: Units, steps: Ints, held: Ints) -> tuple[Ints, Ints]:
    clock, initial = day.clock[:-1], one.initial_hours[0]
    rows, zero, was_on = np.arange(len(clock)), np.zeros(len(clock)), float(initial > 0)
    kept_on = one.must_run[0] | (
        (initial > 0) & ((initial + clock < one.min_up[0] - TIE) | ((rows == 0) & ~one.may_stop_at_once[0]))
    )
    kept_off = (one.span_mw[0] < -TIE) | ((initial <= 0) & (clock - initial < one.min_down[0] - TIE))
    on = model.add_columns(one.idle_cost[0], kept_on * 1.0, ~kept_off * 1.0)
    start = model.add_columns(zero + one.start_cost[0, -1], upper=(one.first_mw[0] >= -TIE) * 1.0)
    stop = model.add_columns(zero, upper=np.append(True, one.last_mw[0, :-1] >= -TIE) * 1.0)
    model.add_rows(
        was_on * (rows == 0),
        (rows, on, 1.0),
        (rows[1:], on[:-1], -1.0),
        (rows, start, -1.0),
        (rows, stop, 1.0),
        upper=was_on * (rows == 0),
    )
    since = clock[:, None] - clock
    model.add_rows(
        zero,
        (rows, on, 1.0),
        (rows[:, None], start, -1.0 * ((since == 0) | ((since > 0) & (since < one.min_up[0] - TIE)))),
    )
    model.add_rows(
        zero - 1,
        (rows, on, -1.0),
        (rows[:, None], stop, -1.0 * ((since == 0) | ((since > 0) & (since < one.min_down[0] - TIE)))),
    )
    _add_warm_starts(model, one, clock, start, stop)

    _add_output_limits(model, day, one, (on, start, stop), steps, held)
    return on, np.append(start, stop)


def _add_output_limits(
    model: Model, day: Day, one: Units, state: tuple[Ints, Ints, Ints], steps: Ints, held: Ints
) -> None:
    (on, start, stop), span = state, np.maximum(one.span_mw[0], 0)
    rows, zero = np.arange(len(on)), np.zeros(len(on))
    rise, fall = _ramps(one)
    first, last = np.clip(one.first_mw[0], 0, rise), np.clip(one.last_mw[0], 0, span)
    everything: list[Entries] = [(rows[:, None], steps, -1.0), (rows[:, None], held, -1.0)]
    apart = [(1, 1)] if one.min_up[0] > day.hours.max() + TIE else [(1, 0), (0, 1)]
    for starting, stopping in apart:  # Only a unit that can start and stop in one period needs a row for each.
        limits = (rows, start, starting * (first - span)), (rows[:-1], stop[1:], stopping * (last - span)[:-1])
        model.add_rows(zero, (rows, on, span), *everything, *limits)
    width, each_step = one.step_mw[0, :, : steps.shape[1]], np.arange(steps.size).reshape(steps.shape)
    past_first, past_last = (np.clip(np.cumsum(width, axis=1) - top[:, None], 0, width) for top in (first, last))
    model.add_rows(
        np.zeros(steps.shape),
        (each_step, on[:, None], width),
        (each_step, steps, -1.0),
        (each_step, start[:, None], -past_first),
        (each_step[:-1], stop[1:, None], -past_last[:-1] * (len(apart) == 1)),
    )
    if (rise < span).any():
        model.add_rows(
            zero, (rows, on, rise), (rows, start, first - rise), *everything, (rows[1:, None], steps[:-1], 1.0)
        )
    if fall[0] < 0 or (fall[1:] < span[:-1]).any():
        leaving = (rows[1:], stop[1:], np.minimum(fall[1:], last[:-1]))
        staying = (rows[1:], on[1:], fall[1:]), (rows[1:], start[1:], -fall[1:])
        model.add_rows(
            -fall * (rows == 0), (rows[:, None], steps, 1.0), (rows[1:, None], steps[:-1], -1.0), leaving, *staying
        )


def _add_warm_starts(model: Model, one: Units, clock: Floats, start: Ints, stop: Ints) -> None:
    """Every start is charged as cold, and a recent enough stop earns the difference back."""
    after, cost, rows = one.start_after[0], one.start_cost[0], np.arange(len(clock))
    kinds = np.flatnonzero(cost < cost[-1])
    if not kinds.size:
        return
    warm, since = model.add_columns(np.tile(cost[kinds] - cost[-1], (len(clock), 1))), clock[:, None] - clock
    model.add_rows(np.zeros(len(rows)), (rows, start, 1.0), (rows[:, None], warm, -1.0))
    for column, kind in zip(warm.T, kinds, strict=True):
        low, high = after[kind] - TIE if kind else 0.0, after[kind + 1] - TIE
        before_the_day = (one.initial_hours[0] <= 0) & (clock - one.initial_hours[0] < high)
        model.add_rows(
            -1.0 * before_the_day,
            (rows, column, -1.0),
            (rows[:, None], stop, 1.0 * ((since > 0) & (since >= low) & (since < high))),
        )
