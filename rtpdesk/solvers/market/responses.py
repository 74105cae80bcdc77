"""Every unit's best schedule at given prices."""

from concurrent.futures import Executor

import numpy as np

from rtpdesk.solvers.highs import BatchedModel, InfeasibleError
from rtpdesk.solvers.market.day import Day, Prices, Schedules, StuckUnitError, together
from rtpdesk.solvers.market.formulation import add_unit
from rtpdesk.solvers.progress import Progress

# Fewer units than this are not worth handing to a thread.
CHUNK = 120


class Responder:
    def __init__(self, day: Day, pool: Executor, progress: Progress) -> None:
        from rtpdesk.solvers.market import kernel  # Numba is slow to load, and no other study needs it.

        if len(day.units) and not kernel.respond.signatures and not any(kernel.CACHE.rglob("*respond*.nbc")):
            progress.stage("Compiling, on this first run only")
        self._kernel, self._day, self._pool = kernel, day, pool
        units, none = day.units, np.zeros_like(day.units.min_mw)
        far = 2 * (abs(units.span_mw).max(axis=1, initial=0) + np.nan_to_num(units.initial_mw) + 1)[:, None]
        limits = (
            np.minimum(each, far)
            for each in (units.span_mw, units.rise_mw, units.fall_mw, units.first_mw, units.last_mw)
        )
        self._tables = np.stack([*limits, none, none, none, none + day.hours], axis=1)
        self._steps, self._starts = (
            np.stack([units.step_mw, units.step_cost], axis=1),
            np.stack([units.start_after, units.start_cost], axis=1),
        )
        self._figures = np.column_stack(
            [
                units.min_up,
                units.min_down,
                units.initial_hours,
                units.initial_mw,
                units.may_stop_at_once,
                units.must_run,
            ]
        )

    def best(self, prices: Prices) -> Schedules:
        day, units, kernel = self._day, self._day.units, self._kernel
        if not len(units):
            return Schedules(units.bus, units.min_mw > 0, units.min_mw, units.min_mw, units.min_up)
        price = (prices.energy * day.hours)[units.bus]
        self._tables[:, kernel.PRICE], self._tables[:, kernel.IDLE_GAIN] = price, price * units.min_mw - units.idle_cost
        self._tables[:, kernel.RESERVE] = np.outer(units.holds_reserve, prices.reserve * day.hours)
        chunks = [slice(first, first + CHUNK) for first in range(0, len(units), CHUNK)]
        parts = self._pool.map(
            lambda at: kernel.respond(
                self._tables[at], self._steps[at], self._figures[at], self._starts[at], day.clock
            ),
            chunks,
        )
        profit, on, above, reserve = (np.concatenate(each) for each in zip(*parts, strict=True))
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
