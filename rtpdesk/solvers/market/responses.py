"""Every unit's best schedule at given prices."""

from concurrent.futures import Executor
from threading import Thread
from typing import Any

import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.solvers.highs import BatchedModel, InfeasibleError
from rtpdesk.solvers.market.day import Day, Prices, Schedules, StuckUnitError, together
from rtpdesk.solvers.market.formulation import add_unit
from rtpdesk.solvers.progress import Progress

# Fewer units than this are not worth handing to a thread.
CHUNK = 120


def compile_kernel(progress: Progress) -> None:
    """Numba cannot be interrupted, so it works in a thread that Stop can leave behind."""
    from rtpdesk.solvers.market import kernel

    if kernel.respond.signatures:
        return
    if not any(kernel.CACHE.rglob("*respond*.nbc")):
        progress.stage("Compiling, on this first run only")
    thread = Thread(target=kernel.respond.compile, args=[kernel.SIGNATURE], name="compiler", daemon=True)
    thread.start()
    while thread.is_alive():
        progress.raise_if_stopping()
        thread.join(0.1)


class Responder:
    def __init__(self, day: Day, pool: Executor) -> None:
        from rtpdesk.solvers.market import kernel  # Numba is slow to load, and no other study needs it.

        self._kernel, self._day, self._pool = kernel, day, pool
        units, none, initial_mw = day.units, np.zeros_like(day.units.min_mw), np.nan_to_num(day.units.initial_mw)
        far = 2 * (abs(units.span_mw).max(axis=1, initial=0) + initial_mw + 1)[:, None]
        limits = (units.span_mw, units.rise_mw, units.fall_mw, units.first_mw, units.last_mw)
        self._tables = np.stack(
            [*(np.minimum(each, far) for each in limits), none, none, none, none + day.hours], axis=1
        )
        unknown = (units.initial_hours > 0) & np.isnan(units.initial_mw)
        self._tables[unknown, kernel.RISE, 0] = far[unknown, 0]
        self._steps = np.stack([units.step_mw, units.step_cost], axis=1)
        self._starts = np.stack([units.start_after, units.start_cost], axis=1)
        self._figures = np.column_stack(
            [units.min_up, units.min_down, units.initial_hours, initial_mw, units.may_stop_at_once, units.must_run]
        )

    def best(self, prices: Prices) -> Schedules:
        day, units, kernel = self._day, self._day.units, self._kernel
        if not len(units):
            return Schedules(units.bus, units.min_mw > 0, units.min_mw, units.min_mw, units.min_up)
        self._set(prices)
        profit, on, above, reserve = self._respond(self._tables)
        if profit.min() < kernel.NEVER / 2:
            raise StuckUnitError(int(profit.argmin()))
        reserve *= np.outer(units.holds_reserve, day.reserve_mw > 0)
        found = Schedules(np.arange(len(units)), on, above + on * units.min_mw, reserve, profit)
        found = Schedules(found.unit, on, found.mw, reserve, found.revenue(day, prices) - profit)
        over = found.mw @ day.hours > units.daily_limit + 1e-9
        if not over.any():
            return found
        found = together(found.of(~over), *(by_highs(day, int(unit), prices) for unit in np.flatnonzero(over)))
        return found.of(np.argsort(found.unit))

    def regret(self, prices: Prices, on: Flags) -> Floats:
        """By unit and period: no schedule that differs from `on` there comes nearer than this to the unit's best
        profit."""
        best, regret = self.best(prices), np.zeros(on.shape)
        bribe = 1 + float(abs(best.cost).sum())
        for period in range(on.shape[1] if len(on) else 0):
            tables = self._tables.copy()
            tables[:, self._kernel.IDLE_GAIN, period] += np.where(on[:, period], -bribe, bribe)
            regret[:, period] = bribe * ~on[:, period] - self._respond(tables)[0]
        return np.maximum(regret + best.profit(self._day, prices)[:, None], 0)

    def _set(self, prices: Prices) -> None:
        day, units, kernel = self._day, self._day.units, self._kernel
        price = (prices.energy * day.hours)[units.bus]
        self._tables[:, kernel.PRICE] = price
        self._tables[:, kernel.IDLE_GAIN] = price * units.min_mw - units.idle_cost
        self._tables[:, kernel.RESERVE] = np.outer(units.holds_reserve, prices.reserve * day.hours)

    def _respond(self, tables: Floats) -> list[Any]:
        def some(first: int) -> Any:
            inputs = (
                np.ascontiguousarray(each[first : first + CHUNK])
                for each in (tables, self._steps, self._figures, self._starts)
            )
            return self._kernel.respond(*inputs, self._day.clock)

        return [np.concatenate(each) for each in zip(*self._pool.map(some, range(0, len(tables), CHUNK)), strict=True)]


def by_highs(day: Day, unit: int, prices: Prices) -> Schedules:
    """A daily energy limit falls outside the dynamic programme."""
    model = BatchedModel(mip_rel_gap=1e-10, mip_abs_gap=0.0)
    columns = add_unit(model, day, unit)
    sold = model.add_columns(-day.hours * np.array([prices.energy[day.units.bus[unit]], prices.reserve]))
    rows = np.arange(sold.size).reshape(sold.shape)
    model.add_rows(
        -np.array([columns.fixed_mw, 0 * day.hours]),
        (rows, sold, -1.0),
        *columns.output(rows[0]),
        *columns.reserve(rows[1]),
        upper=-np.array([columns.fixed_mw, 0 * day.hours]),
    )
    model.make_integer(columns.on)
    try:
        return columns.read(model.solve().values)
    except InfeasibleError:
        raise StuckUnitError(unit) from None
