"""An unchanging table of cells, held by column."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.columns import Cell, Column, Number, cell_text
from rtpdesk.model.schema import TABLES, TableSpec


@dataclass(frozen=True, eq=False)
class Table:
    """An edit makes a new table that shares its untouched columns, so undo and workers need no copies."""

    name: str
    size: int = 0
    columns: Mapping[str, tuple[Cell, ...]] = field(default_factory=dict)
    """A declared column may be absent, which is the same as blank."""

    @classmethod
    def of(cls, name: str, columns: Mapping[str, Iterable[object]]) -> "Table":
        """A table from Python values, each read as its column's kind."""
        spec = TABLES[name]
        cells = {key: _cells(spec.column(key), values) for key, values in columns.items()}
        sizes = {len(values) for values in cells.values()}
        if len(sizes) > 1:
            raise ValueError(f"The columns of {name} differ in length: {sorted(sizes)}")
        return cls(name, max(sizes, default=0), cells)

    @property
    def spec(self) -> TableSpec:
        return TABLES[self.name]

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, column: str) -> tuple[Cell, ...]:
        return self.columns.get(column) or (None,) * self.size

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return self is other or (self.name, self.size, self.content) == (other.name, other.size, other.content)

    @cached_property
    def content(self) -> list[tuple[str, tuple[Cell, ...]]]:
        """The columns worth storing, in order: declared ones that hold data, then all of the user's own."""
        names = [name for name in self.spec.declared if self.has_data(name)] + self.own_columns
        return [(name, self[name]) for name in names]

    @cached_property
    def digest(self) -> str:
        """A hash of the content, the same on every machine."""
        digest = hashlib.sha256(str(self.size).encode())
        for name, cells in self.content:
            digest.update(json.dumps(name).encode())
            if set(map(type, cells)) == {float}:  # Far quicker than writing a year of numbers as text.
                digest.update((np.array(cells) + 0.0).astype("<f8").tobytes())
            else:
                digest.update(json.dumps(self.texts(name)).encode())
        return digest.hexdigest()

    @property
    def own_columns(self) -> list[str]:
        """The columns that the user named: series in the profiles, unknown columns elsewhere."""
        return [name for name in self.columns if name not in self.spec.declared]

    def has_data(self, column: str) -> bool:
        return any(cell is not None for cell in self.columns.get(column, ()))

    def texts(self, column: str) -> list[str]:
        return [cell_text(cell) for cell in self[column]]

    def numbers(self, column: str, blank: float | None = None) -> Floats:
        """A column as an array. Blanks become `blank`, else the column's default, else NaN. Text becomes NaN."""
        default = self.spec.column(column).default if blank is None else blank
        fill = np.nan if default is None else default
        cells = self[column]
        if set(map(type, cells)) == {float}:
            return np.array(cells, dtype=float)
        return np.array([fill if c is None else np.nan if isinstance(c, str) else c for c in cells], dtype=float)

    def row_name(self, row: int) -> str:
        return " ".join(cell_text(self.columns[key][row]) for key in self.spec.key if key in self.columns).strip()


def _cells(column: Column, values: Iterable[object]) -> tuple[Cell, ...]:
    listed: list[Any] = values.tolist() if isinstance(values, np.ndarray) else list(values)
    if isinstance(column.kind, Number) and set(map(type, listed)) == {float} and np.isfinite(listed).all():
        return tuple(listed)
    return tuple(to_cell(column, value) for value in listed)


def to_cell(column: Column, value: object) -> Cell:
    """Any Python value as a cell of that column. None and NaN are blanks."""
    if value is None or (isinstance(value, Real) and value != value):
        return None
    if isinstance(value, bool | np.bool_):
        return column.kind.parse(cell_text(bool(value)))
    if isinstance(value, Real):
        number = float(value)
        usable = isinstance(column.kind, Number) and np.isfinite(number)
        return number if usable else column.kind.parse(cell_text(number))
    if isinstance(value, list | tuple):
        return column.kind.parse(",".join(map(str, value)))
    return column.kind.parse(str(value))
