"""A unit's exact best response to prices, compiled by Numba.

A run from a start to a stop is worth the peak of a concave, piecewise-linear function of output, carried from period to
period through the ramp limits. Ramps forget the start within a few periods, after which a run differs from the one
begun a period earlier only by a constant. A second dynamic programme then chooses among the runs.
"""

import numba
import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.system import user_folder

CACHE = user_folder("cache") / "compiled"
numba.config.CACHE_DIR = str(CACHE)
try:
    CACHE.mkdir(parents=True, exist_ok=True)
    compiled = numba.njit(cache=True, nogil=True)
except OSError:
    compiled = numba.njit(nogil=True)

SIGNATURE = tuple(numba.types.Array(numba.float64, axes, "C") for axes in (3, 4, 2, 3, 1))
NEVER = -1e100
TIE = 1e-9
# The rows of a unit's table of periods, and the places in its list of figures.
SPAN, RISE, FALL, FIRST, LAST, IDLE_GAIN, PRICE, RESERVE, HOURS = range(9)
MIN_UP, MIN_DOWN, INITIAL_HOURS, INITIAL_MW, MAY_STOP, MUST_RUN = range(6)


@compiled
def _corner(curve: Floats, count: int, mw: float) -> int:
    """Makes a corner there, if it lies within the curve. `curve` has a row of outputs and a row of values."""
    if mw <= curve[0, 0] + TIE or mw >= curve[0, count - 1] - TIE:
        return count
    at = 1
    while curve[0, at] < mw - TIE:
        at += 1
    if curve[0, at] <= mw + TIE:
        return count
    for each in range(count, at, -1):
        curve[0, each], curve[1, each] = curve[0, each - 1], curve[1, each - 1]
    share = (mw - curve[0, at - 1]) / (curve[0, at + 1] - curve[0, at - 1])
    curve[0, at], curve[1, at] = mw, curve[1, at - 1] + share * (curve[1, at + 1] - curve[1, at - 1])
    return count + 1


@compiled
def _clip(curve: Floats, count: int, top: float) -> int:
    count, kept = _corner(curve, _corner(curve, count, 0.0), top), 0
    for at in range(count):
        if -2 * TIE <= curve[0, at] <= top + 2 * TIE:
            curve[0, kept], curve[1, kept] = curve[0, at], curve[1, at]
            kept += 1
    return kept


@compiled
def _peak(curve: Floats, count: int) -> int:
    best = 0
    for at in range(1, count):
        if curve[1, at] > curve[1, best]:
            best = at
    return best


@compiled
def _copy(source: Floats, target: Floats, count: int) -> None:
    for at in range(count):
        target[0, at], target[1, at] = source[0, at], source[1, at]


@compiled
def _spread(curve: Floats, count: int, rise: float, fall: float) -> tuple[int, float]:
    """Moves the side below the peak down by one ramp, and the side above it up. Also returns where the peak was."""
    peak = _peak(curve, count)
    came_from, apart = curve[0, peak], int(rise + fall > TIE)
    for at in range(count - 1, peak - 1, -1):
        curve[0, at + apart], curve[1, at + apart] = curve[0, at] + rise, curve[1, at]
    curve[0, peak] = came_from
    for at in range(peak + 1):
        curve[0, at] -= fall
    return count + apart, came_from


@compiled
def _advance(curve: Floats, count: int, table: Floats, steps: Floats, period: int, top: float) -> tuple[int, float]:
    """Carries the curve into a period with that ceiling. Also returns the best output to have come from."""
    rise, fall, reserve = table[RISE, period], table[FALL, period], table[RESERVE, period]
    if top < -TIE or count == 0:
        return 0, 0.0
    if reserve > 0:  # Reserve is what is left below both the ceiling and the ramp from the period before.
        count = _corner(curve, count, top - rise)
        for at in range(count):
            curve[1, at] += reserve * min(top, curve[0, at] + rise)
    count, came_from = _spread(curve, count, rise, fall)
    count, edge = _clip(curve, count, top), 0.0
    if count == 0:
        return 0, 0.0
    for step in range(steps.shape[2]):
        width, cost = steps[0, period, step], steps[1, period, step] * table[HOURS, period]
        if width > 0:
            count = _corner(curve, count, edge + width)
            for at in range(count):
                curve[1, at] -= cost * min(max(curve[0, at] - edge, 0.0), width)
            edge += width
    for at in range(count):
        curve[1, at] += table[IDLE_GAIN, period] + (table[PRICE, period] - reserve) * curve[0, at]
    return count, came_from


@compiled
def _begin(curve: Floats, mw: float) -> int:
    """The curve just before a run."""
    curve[0, 0], curve[1, 0] = mw, 0.0
    return 1


@compiled
def _ceiling(table: Floats, period: int, starts: bool, stops: bool) -> float:
    top = min(table[SPAN, period], table[FIRST, period]) if starts else table[SPAN, period]
    return float(min(top, table[LAST, period]) if stops else top)


@compiled
def _offset(curve: Floats, count: int, other: Floats, other_count: int) -> float:
    """By how much it lies above the other; NaN unless they have the same shape."""
    offset = curve[1, 0] - other[1, 0]
    if count != other_count:
        return np.nan
    for at in range(count):
        if (
            abs(curve[0, at] - other[0, at]) > TIE
            or abs(curve[1, at] - other[1, at] - offset) > 1e-13 * abs(other[1, at]) + TIE
        ):
            return np.nan
    return float(offset)


@compiled
def _value_runs(worth: Floats, table: Floats, steps: Floats, figures: Floats, curves: Floats) -> None:
    """By first and last period. The extra last row is the run that was under way before the day."""
    periods = table.shape[1]
    curve, ending = curves[periods], curves[periods + 1]
    counts, owner = np.zeros(periods, np.int64), np.zeros(periods, np.int64)
    worth[:] = NEVER
    for turn in range(0 if figures[INITIAL_HOURS] > 0 else 1, periods + 1):
        row, first = (turn - 1) % (periods + 1), max(turn - 1, 0)
        count = _begin(curve, figures[INITIAL_MW] if turn == 0 else 0.0)
        for period in range(first, periods):
            if period + 1 < periods:
                _copy(curve, ending, count)
                left = _advance(ending, count, table, steps, period, _ceiling(table, period, period == row, True))[0]
                left = _clip(ending, left, table[FALL, period + 1]) if left else 0
                worth[row, period] = ending[1, _peak(ending, left)] if left else NEVER
            count = _advance(curve, count, table, steps, period, _ceiling(table, period, period == row, False))[0]
            if count == 0:
                break
            if period + 1 == periods:
                worth[row, period] = curve[1, _peak(curve, count)]
            offset = _offset(curve, count, curves[period], counts[period])
            if not np.isnan(offset):
                for later in range(period + 1, periods):
                    worth[row, later] = worth[owner[period], later] + offset
                break
            _copy(curve, curves[period], count)
            counts[period], owner[period] = count, row


@compiled
def _start_cost(starts: Floats, off_hours: float) -> float:
    cost = starts[1, 0]
    for kind in range(starts.shape[1]):
        if starts[0, kind] <= off_hours + TIE:
            cost = starts[1, kind]
    return float(cost)


@compiled
def _best_start(first: int, ended: Floats, clock: Floats, figures: Floats, starts: Floats) -> tuple[float, int]:
    """The most profit with which the unit can start in that period, and the stop that it follows, or -1."""
    best, after, initial = NEVER, -1, figures[INITIAL_HOURS]
    if initial <= 0 and clock[first] - initial >= figures[MIN_DOWN] - TIE:
        best = -_start_cost(starts, clock[first] - initial)
    for stop in range(first):
        if clock[first] - clock[stop] >= figures[MIN_DOWN] - TIE and ended[stop] > best:
            value = ended[stop] - _start_cost(starts, clock[first] - clock[stop])
            if value > best:
                best, after = value, stop
    return best, after


@compiled
def _choose_runs(worth: Floats, clock: Floats, figures: Floats, starts: Floats, on: Flags) -> float:
    """Marks the periods on, and returns the profit. `ended[t]` is the best with a run whose last period is t - 1."""
    periods, initial, free = len(on), figures[INITIAL_HOURS], not figures[MUST_RUN]
    ended, began, after = np.full(periods + 1, NEVER), np.full(periods + 1, -1), np.full(periods, -1)
    if initial > 0:
        for stop in range(0 if free else periods, periods + 1):
            if stop == periods or initial + clock[stop] >= figures[MIN_UP] - TIE:
                ended[stop] = worth[periods, stop - 1] if stop else (0.0 if figures[MAY_STOP] else NEVER)
    for first in range(periods if free else 1):
        best, after[first] = _best_start(first, ended, clock, figures, starts)
        for stop in range(first + 1 if free else periods, periods + 1):
            long_enough = stop == periods or clock[stop] - clock[first] >= figures[MIN_UP] - TIE
            if long_enough and best + worth[first, stop - 1] > ended[stop]:
                ended[stop], began[stop] = best + worth[first, stop - 1], first
    stop = int(np.argmax(ended))
    profit = ended[stop]
    if free and initial <= 0 and profit <= 0:
        return 0.0
    while stop >= 0 and profit > NEVER / 2:
        on[max(began[stop], 0) : stop] = True
        stop = after[began[stop]] if began[stop] >= 0 else -1
    return float(profit)


@compiled
def _dispatch(
    on: Flags, table: Floats, steps: Floats, figures: Floats, curve: Floats, mw: Floats, reserve: Floats
) -> None:
    """Forwards through each chosen run again, and then back."""
    periods, first, count = len(on), 0, 0
    came_from, tops = np.zeros(periods), np.zeros(periods)
    for period in range(periods):
        if not on[period]:
            continue
        running, stops = period == 0 and figures[INITIAL_HOURS] > 0, period + 1 < periods and not on[period + 1]
        if period == 0 or not on[period - 1]:
            first, count = period, _begin(curve, figures[INITIAL_MW] if running else 0.0)
        tops[period] = _ceiling(table, period, period == first and not running, stops)
        count, came_from[period] = _advance(curve, count, table, steps, period, tops[period])
        if stops or period + 1 == periods:
            count = _clip(curve, count, table[FALL, period + 1]) if stops else count
            output = curve[0, _peak(curve, count)]
            for at in range(period, first - 1, -1):
                before = min(max(came_from[at], output - table[RISE, at]), output + table[FALL, at])
                mw[at], reserve[at] = max(output, 0.0), max(min(tops[at], before + table[RISE, at]) - output, 0.0)
                output = before


@compiled
def respond(
    tables: Floats, steps: Floats, figures: Floats, starts: Floats, clock: Floats
) -> tuple[Floats, Flags, Floats, Floats]:
    """Each unit's profit, periods on, output above its minimum, and reserve."""
    units, periods = tables.shape[0], tables.shape[2]
    profit, on = np.zeros(units), np.zeros((units, periods), np.bool_)
    mw, reserve = np.zeros((units, periods)), np.zeros((units, periods))
    curves, worth = np.zeros((periods + 2, 2, periods * (steps.shape[3] + 4) + 8)), np.zeros((periods + 1, periods))
    for unit in range(units):
        _value_runs(worth, tables[unit], steps[unit], figures[unit], curves)
        profit[unit] = _choose_runs(worth, clock, figures[unit], starts[unit], on[unit])
        _dispatch(on[unit], tables[unit], steps[unit], figures[unit], curves[periods], mw[unit], reserve[unit])
    return profit, on, mw, reserve
