"""The periods that a study runs over, and each column's values through them."""

import datetime
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.columns import Cell
from rtpdesk.model.faults import Fault, InputError, nearest
from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table

UNNAMED_DAY = "typical"


@dataclass(frozen=True)
class Timeline:
    """Periods grouped by day and in order within it, whatever the order of the rows they came from."""

    profiles: Table
    days: tuple[str, ...]
    weight: Floats
    """By day. The rest are by period."""
    day: Ints
    periods: tuple[int | str, ...]
    hours: Floats
    rows: Ints
    months: tuple[int, ...]
    day_types: tuple[str, ...]
    """These two by day: from the days table, else from a date, else 0 and empty."""

    def __len__(self) -> int:
        return len(self.day)

    @cached_property
    def weighted_hours(self) -> Floats:
        """The hours of the contract period that each period stands for."""
        return self.weight[self.day] * self.hours

    @cached_property
    def first_periods(self) -> Ints:
        return np.searchsorted(self.day, np.arange(len(self.days)))

    @cached_property
    def start_hours(self) -> Floats:
        """When each period begins, counted from the start of its day."""
        elapsed = np.cumsum(self.hours) - self.hours
        return np.round(elapsed - elapsed[self.first_periods][self.day], 9)

    @cached_property
    def before(self) -> Ints:
        """The period before each; a day's first follows its last."""
        before = np.arange(len(self)) - 1
        before[self.first_periods] = np.append(self.first_periods[1:], len(self)) - 1
        return before

    @cached_property
    def input_order(self) -> Ints:
        return np.argsort(self.rows, kind="stable")

    def from_input_order(self, values: Sequence[object]) -> Floats:
        """A result table's column, back in the order of the timeline."""
        return np.array(values, dtype=float)[np.argsort(self.input_order)]

    def of_days(self, first: int, last: int) -> "Timeline":
        days, at = slice(first, last), slice(*np.searchsorted(self.day, [first, last]))
        by_period = self.day[at] - first, self.periods[at], self.hours[at], self.rows[at]
        return Timeline(
            self.profiles, self.days[days], self.weight[days], *by_period, self.months[days], self.day_types[days]
        )

    def periods_at(self, clock: Floats) -> Ints:
        """By day, the period under way at each of those hours; -1 past the day's end."""
        ends, periods = self.start_hours + self.hours, np.full((len(self.days), len(clock)), -1)
        for day, (first, last) in enumerate(pairwise([*self.first_periods, len(self)])):
            found = first + np.searchsorted(ends[first:last], clock + 1e-7)
            periods[day] = np.where(found < last, found, -1)
        return periods

    def by_day(self, values: Floats) -> Floats:
        """Sums over each day's periods."""
        return np.add.reduceat(values, self.first_periods, axis=0)

    def label(self, period: int) -> str:
        return f"{self.days[self.day[period]]}, period {self.periods[period]}"

    def place(self, period: int) -> str:
        return f'day "{self.days[self.day[period]]}", period {self.periods[period]}'

    def series(self, cell: Cell, blank: float = np.nan) -> Floats:
        """A number or a profile, by period."""
        if isinstance(cell, str):
            return self.profiles.numbers(cell)[self.rows]
        return np.full(len(self), blank if cell is None else cell)

    def stacked(self, cells: Sequence[Cell]) -> Floats:
        """By period and cell."""
        return np.array([self.series(cell) for cell in cells]).reshape(-1, len(self)).T

    def total(self, cells: Iterable[Cell]) -> Floats:
        """The sum of numbers and profiles, by period."""
        counts = Counter(cells)
        constant = math.fsum(cell * count for cell, count in counts.items() if isinstance(cell, float))
        return sum(
            (count * self.series(c) for c, count in counts.items() if isinstance(c, str)), np.full(len(self), constant)
        )

    def average(self, series: Floats) -> float:
        return float(np.average(series, weights=self.weighted_hours))

    def summarised(self, cells: Sequence[Cell], summary: Callable[[Floats], float], blank: float = np.nan) -> Floats:
        """One figure for each cell: its number, or the summary of its profile."""
        named = {cell: summary(self.series(cell)) for cell in set(cells) if isinstance(cell, str)}
        return np.array([named[c] if isinstance(c, str) else blank if c is None else c for c in cells], dtype=float)

    def values(self, table: Table, column: str, blank: float | None = None) -> Floats:
        """A number-or-profile column, by period and row."""
        values = np.tile(table.numbers(column, blank), (len(self), 1))
        named = {cell: self.series(cell) for cell in set(table[column]) if isinstance(cell, str)}
        for row, cell in enumerate(table[column]):
            if isinstance(cell, str):
                values[:, row] = named[cell]
        return values


def build_timeline(project: Project, chosen: str | None = None) -> Timeline:
    """The timeline of a valid project. `chosen` lists the days to keep, with commas between."""
    profiles, days = project["profiles"], project["days"]
    listed = days.texts("day") or [UNNAMED_DAY]
    day_names = [name or listed[0] for name in profiles.texts("day")] if profiles.size else listed
    rows_of: dict[str, list[int]] = {}
    for row, name in enumerate(day_names):
        rows_of.setdefault(name, []).append(row)
    labels = _period_labels(profiles, rows_of)
    kept = _chosen_days(chosen, list(rows_of))
    numbered = all(isinstance(label, int) for label in labels)
    rows = [
        row for name in kept for row in (sorted(rows_of[name], key=labels.__getitem__) if numbered else rows_of[name])
    ]
    weights = dict(zip(days.texts("day"), days.numbers("weight"), strict=True))
    typed = dict(
        zip(days.texts("day"), zip(days.numbers("month", 0), days.texts("day_type"), strict=True), strict=True)
    )
    calendar = [_month_and_type(name, *typed.get(name, (0, ""))) for name in kept]
    return Timeline(
        profiles=profiles,
        days=tuple(kept),
        weight=np.array([weights.get(name, 1.0) for name in kept]),
        day=np.repeat(np.arange(len(kept)), [len(rows_of[name]) for name in kept]),
        periods=tuple(labels[row] for row in rows),
        hours=profiles.numbers("hours")[rows] if profiles.size else np.ones(len(rows)),
        rows=np.array(rows),
        months=tuple(month for month, _ in calendar),
        day_types=tuple(day_type for _, day_type in calendar),
    )


def timeline_warnings(project: Project, timeline: Timeline) -> Iterator[str]:
    listed = set(project["days"].texts("day"))
    if listed and (missing := [day for day in timeline.days if day not in listed]):
        yield f"These days have no row in Days, so each counts once: {listing(missing)}."


def as_date(day: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(day.removesuffix(" 00:00"))
    except ValueError:
        return None


def _month_and_type(day: str, month: float, day_type: str) -> tuple[int, str]:
    if (date := as_date(day)) is None:
        return int(month), day_type
    return int(month) or date.month, day_type or ("weekday" if date.weekday() < 5 else "weekend")


def _period_labels(profiles: Table, rows_of: dict[str, list[int]]) -> Sequence[int | str]:
    if not profiles.has_data("period"):
        counted = {row: position for rows in rows_of.values() for position, row in enumerate(rows, start=1)}
        return [counted[row] for row in range(len(counted))]
    texts = profiles.texts("period")
    return [int(text) for text in texts] if all(text.isdecimal() and len(text) < 16 for text in texts) else texts


def _chosen_days(chosen: str | None, known: list[str]) -> list[str]:
    if chosen is None:
        return known
    wanted = [chosen] if chosen in known else [name.strip() for name in chosen.split(",") if name.strip()]
    faults = [
        Fault(f'must list days of the profiles; found "{name}"{nearest(name, known)}', "settings", "days")
        for name in wanted or [chosen]
        if name not in known
    ]
    if faults:
        raise InputError(faults)
    return [name for name in known if name in wanted]
