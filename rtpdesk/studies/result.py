"""The one shape of every study's answer, so that one page, one exporter and one file format serve them all."""

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rtpdesk.arrays import Flags, Ints
from rtpdesk.model.formatting import number
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline
from rtpdesk.studies.charts import Calendar, Chart

Value: TypeAlias = float | int | bool | str | None
Status: TypeAlias = Literal["optimal", "feasible", "time_limit", "stopped", "partial"]

YEAR_HOURS = 8760

STATUS_LABELS: dict[str, str] = {
    "optimal": "Proved best",
    "feasible": "Workable, not proved best",
    "time_limit": "Best found within the time limit",
    "stopped": "Best found before the stop",
    "partial": "More to come",
}


@dataclass(frozen=True)
class Figure:
    name: str
    label: str
    value: float | None
    unit: str = ""
    """A $ stands for the currency. Values in % are fractions."""
    help: str = ""
    headline: bool = False


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a result table. NaN in an array, or None in a sequence, is a blank."""

    name: str
    label: str
    values: NDArray[Any] | Sequence[Value]
    unit: str = ""
    help: str = ""
    marked: tuple[int, ...] = ()
    """Rows to highlight."""

    def at(self, row: int) -> Value:
        value = self.values[row]
        plain: Value = value.item() if isinstance(value, np.generic) else value
        return None if isinstance(plain, float) and not math.isfinite(plain) else plain

    def plain(self) -> list[Value]:
        if not isinstance(self.values, np.ndarray):
            return list(map(self.at, range(len(self.values))))
        if self.values.dtype.kind == "f" and not np.isfinite(self.values).all():
            return list(np.where(np.isfinite(self.values), self.values.astype(object), np.array(None)))
        return list(self.values.tolist())


@dataclass(frozen=True, eq=False)
class ResultTable(Mapping[str, list[Value]]):
    """Reads as a mapping from column name to values, so `pandas.DataFrame(dict(table))` works."""

    name: str
    label: str
    help: str
    fields: tuple[Field, ...]

    @property
    def size(self) -> int:
        return len(self.fields[0].values)

    def __getitem__(self, name: str) -> list[Value]:
        return {field.name: field for field in self.fields}[name].plain()

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in self.fields)

    def __len__(self) -> int:
        return len(self.fields)


def shown_value(value: Value, unit: str) -> str:
    """A table's value, rounded for reading. Its unit is in the heading."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(100 * value if unit == "%" else value, 5)
    return "" if value is None else str(value)


def picked(names: Sequence[str], which: Ints | Flags) -> list[str]:
    return [names[at] for at in np.arange(len(names))[which]]


def period_fields(timeline: Timeline) -> tuple[Field, Field]:
    """The columns that open a table with a row for each period, in the order of the input."""
    order = timeline.input_order
    days, periods = [timeline.days[day] for day in timeline.day[order]], [timeline.periods[each] for each in order]
    return Field("day", "Day", days), Field("period", "Period", periods)


@dataclass(frozen=True)
class Check:
    """Part of the proof of a result. It fails only if the program is at fault."""

    name: str
    passed: bool
    detail: str


def agreement(name: str, first: str, value: float, second: str, wanted: float, slack: float = 0.0) -> Check:
    """Two routes to one figure. They may differ by `slack`, or in the ninth digit."""
    passed = abs(value - wanted) <= max(slack, 1e-9 * abs(wanted), 1e-12)
    return Check(name, bool(passed), f"{first} {number(value, 9)}; {second} {number(wanted, 9)}")


@dataclass(frozen=True)
class Offer:
    """A table that the study proposes. The window applies it as one undoable edit."""

    label: str
    help: str
    table: Table
    also: tuple[Table, ...] = ()


@dataclass(frozen=True, eq=False)
class Result:
    status: Status
    conclusion: str
    """The answer in a sentence or two."""
    figures: tuple[Figure, ...]
    sheets: tuple[ResultTable, ...]
    charts: tuple[Chart, ...]
    checks: tuple[Check, ...]
    warnings: tuple[str, ...] = ()
    calendar: Calendar | None = None
    offers: tuple[Offer, ...] = ()
    # Study.run fills in the rest.
    study: str = ""
    currency: str = "$"
    fingerprint: str = ""
    project: Project | None = dataclasses.field(default=None, repr=False, metadata={"stored": False})
    """The inputs, for a report. A project file does not store them twice."""

    @property
    def summary(self) -> dict[str, float | None]:
        return {
            figure.name: None if figure.value is None or not math.isfinite(figure.value) else float(figure.value)
            for figure in self.figures
        }

    @property
    def tables(self) -> dict[str, ResultTable]:
        return {sheet.name: sheet for sheet in self.sheets}

    def to_dict(self) -> dict[str, Any]:
        """What `rtpdesk run --json` prints."""
        return {
            "study": self.study,
            "status": self.status,
            "summary": self.summary,
            "tables": {sheet.name: {field.name: field.plain() for field in sheet.fields} for sheet in self.sheets},
            "checks": [{"name": c.name, "passed": bool(c.passed), "detail": c.detail} for c in self.checks],
            "warnings": list(self.warnings),
        }


def joined(parts: Sequence[Result]) -> Result:
    """One result from several, with the status and calendar of the first."""
    lists = ("figures", "sheets", "charts", "checks", "warnings", "offers")
    merged: dict[str, Any] = {name: tuple(each for part in parts for each in getattr(part, name)) for name in lists}
    return replace(parts[0], conclusion=" ".join(part.conclusion for part in parts).strip(), **merged)
