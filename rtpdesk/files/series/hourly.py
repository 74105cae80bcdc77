"""One column of a file, averaged to hours, with its gaps and duplicates reported."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.headers import loose
from rtpdesk.files.layout import Layout, find_layout
from rtpdesk.files.numbers import decimal_mark, read_column
from rtpdesk.files.series.stamps import DAY, date_of, written
from rtpdesk.files.series.timing import Times, read_times, time_columns
from rtpdesk.files.units import measure
from rtpdesk.model.columns import Column, Number, cell_text
from rtpdesk.model.faults import InputError, nearest
from rtpdesk.model.formatting import counted, listing

UNITS = ("kW", "MW", "GW", "kWh", "MWh", "GWh")
_MISSING = {"-", "--", "n/a", "na", "n/e", "nan", "null", "none", "#n/a", "."}
_POWER_OR_ENERGY = re.compile(r"(?<![a-z/])(?<!per )(?<!/ )[kmg]wh?(?![a-z])", re.IGNORECASE)
_HEADING_WORDS = re.compile(r"dat[eau]|time|hour|period|zeit|heure|fecha|hora|year|\bmtu\b", re.IGNORECASE)
_MOST_HOURS = 50 * 8784


@dataclass(frozen=True)
class Request:
    column: str
    where: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    """One of UNITS, where the heading does not say or is wrong."""
    ending: bool | None = None
    fill: bool = False


@dataclass(frozen=True, eq=False)
class Hourly:
    """By hour, from the first to the last. A gap is NaN."""

    day: list[str]
    period: Ints
    values: Floats
    gaps: int
    duplicates: int
    about: str
    notes: list[str]

    def summary(self) -> dict[str, float]:
        known = self.values[np.isfinite(self.values)]
        totals = {"hours": len(known), "energy_mwh": float(known.sum()), "peak_mw": float(known.max())}
        return totals | {"gap_hours": self.gaps, "duplicates": self.duplicates}


def series_layout(grid: Grid) -> Layout:
    return find_layout(grid, lambda text: len(text) < 40 and bool(_HEADING_WORDS.search(text)))


def read_hourly(grid: Grid, layout: Layout, request: Request, options: ReadOptions) -> Hourly:
    at, rows = _find(grid, layout, request.column), _matching_rows(grid, layout, request.where)
    values = _values(grid, layout, at, rows, options)
    outer = len(values) - len(np.trim_zeros(np.isfinite(values)))
    rows, values = (
        [row for row, value in zip(rows, values.tolist(), strict=True) if value == value],
        values[np.isfinite(values)],
    )
    if not rows:
        raise InputError(f'"{grid.name}" has no numbers under "{layout.headings[at]}". Choose another column.')
    times = read_times(grid.name, layout, rows, options.dates, request.ending)
    first = np.unique(times.even, return_index=True)[1]
    notes = [*grid.notes, *layout.notes, *_duplicates(grid, layout, rows, times, first)]
    notes += [f"{counted(outer, 'row')} with no value at the start or end of the file are left out."] * bool(outer)
    named = _POWER_OR_ENERGY.findall(layout.headings[at])
    unit = request.unit or (named[-1] if named else "MW")
    base, size = measure(unit) or ("MW", Decimal(1))
    mw = values * float(size) * (60 / times.length if base == "MWh" else 1)
    about = f"Read as {times.about}" + f", in {unit}" * bool(named or request.unit) + "."
    return _by_hour(grid, times, first, mw, request.fill, about, notes)


def _find(grid: Grid, layout: Layout, wanted: str) -> int:
    for same in (lambda text: text == wanted, lambda text: loose(text) == loose(wanted)):
        if matches := [at for at, text in enumerate(layout.headings) if same(text)]:
            return matches[0]
    columns = listing([f'"{text}"' for text in layout.headings], 30)
    raise InputError(
        f'"{grid.name}" has no column "{wanted}". It has {columns or "none"}{nearest(wanted, layout.headings) or "."}'
    )


def _matching_rows(grid: Grid, layout: Layout, where: Mapping[str, str]) -> Sequence[int]:
    rows: Sequence[int] = range(len(layout.lines))
    for name, wanted in where.items():
        cells = layout.columns[_find(grid, layout, name)]
        matching = {cell for cell in set(cells) if cell_text(cell).strip().casefold() == wanted.strip().casefold()}
        if not (rows := [row for row in rows if cells[row] in matching]):
            raise InputError(
                f'"{grid.name}" has no row with {name}={wanted}. '
                f"It has {listing(sorted(map(cell_text, set(cells))), 12)}."
            )
    return rows


def _values(grid: Grid, layout: Layout, at: int, rows: Sequence[int], options: ReadOptions) -> Floats:
    cells = [layout.columns[at][row] for row in rows]
    try:
        mark = decimal_mark(grid, [cells], options)
    except InputError:
        timing = time_columns(layout).values()
        mark = decimal_mark(grid, [each for index, each in enumerate(layout.columns) if index not in timing], options)
    read = read_column(Column("", "", Number(), ""), cells, mark, Decimal(1), any_unit=True)
    for row, cell in zip(rows, read, strict=True):
        if isinstance(cell, str) and cell.lower() not in _MISSING:
            raise InputError(
                f'"{grid.name}", row {layout.lines[row]}, "{layout.headings[at]}": '
                f'must be a number or blank; found "{cell}"'
            )
    return np.array([cell if isinstance(cell, float) else np.nan for cell in read])


def _duplicates(grid: Grid, layout: Layout, rows: Sequence[int], times: Times, first: Ints) -> list[str]:
    repeated = np.setdiff1d(np.arange(len(rows)), first)
    if not repeated.size:
        return []
    if repeated.size >= len(first) / 2:
        same, hint = [rows[at] for at in np.flatnonzero(times.even == times.even[repeated[0]]).tolist()], "COLUMN=VALUE"
        for heading, cells in zip(layout.headings, layout.columns, strict=True):
            if len(same) == len({cells[row] for row in same}) and len(set(cells)) <= 2 * len(same):
                hint = f"{heading}={cell_text(cells[same[0]])}"
        raise InputError(
            f'"{grid.name}" has {len(same)} rows for each time. Choose which to read, as with --where "{hint}".'
        )
    places = [f"row {layout.lines[rows[at]]} ({written(int(times.local[at]))})" for at in repeated.tolist()]
    return [f"{counted(len(places), 'row')} repeat an earlier time, and only the first is kept: {listing(places)}."]


def _by_hour(grid: Grid, times: Times, first: Ints, mw: Floats, fill: bool, about: str, notes: list[str]) -> Hourly:
    even, local, length = times.even[first], times.local[first], times.length[first]
    hour = even // 60 - even[0] // 60
    if hour[-1] > _MOST_HOURS:
        raise InputError(
            f'"{grid.name}" runs from {written(int(local[0]))} to {written(int(local[-1]))}. Is a date mistyped?'
        )
    covered = np.bincount(hour, length)
    values = np.divide(
        np.bincount(hour, mw[first] * length), covered, out=np.full(len(covered), np.nan), where=covered > 0
    )
    known, every = np.flatnonzero(covered), np.arange(len(covered))
    start = (local // 60 * 60)[np.searchsorted(hour, every)] - 60 * (hour[np.searchsorted(hour, every)] - every)
    if (gaps := np.flatnonzero(covered == 0)).size:
        runs = [written(int(start[at])) for at in gaps[np.diff(gaps, prepend=-2) > 1]]
        done = (
            "They were filled by straight lines."
            if fill
            else "They are left blank; ask for them to be filled (--fill)."
        )
        notes.append(f"{counted(len(gaps), 'hour')} have no value, from {listing(runs)}. {done}")
    if partial := [written(int(start[at])) for at in known if covered[at] < 60]:
        notes.append(
            f"{counted(len(partial), 'hour')} lack some steps, and are averaged over the rest: {listing(partial)}."
        )
    day = np.maximum.accumulate(start // DAY)
    period = every - np.searchsorted(day, day) + 1 + (day == day[0]) * (start[0] % DAY // 60)
    names = {each: date_of(each * DAY).isoformat() for each in set(day.tolist())}
    values = np.interp(every, known, values[known]) if fill else values
    return Hourly(
        [names[each] for each in day.tolist()], period, values, len(gaps), len(times.even) - len(first), about, notes
    )
