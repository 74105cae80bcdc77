"""The inputs that a sweep varies: TABLE.ROW.COLUMN=VALUES."""

import re
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.model.changes import Change
from rtpdesk.model.columns import Cell, Column, Number, plain_number
from rtpdesk.model.faults import InputError, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import row_keys
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.single import SINGLE

EVERY_ROW = "*"
MOST_RUNS = 10_000


@dataclass(frozen=True)
class Varied:
    path: str
    label: str
    unit: str
    change: Change
    """With the present value."""
    values: tuple[Cell, ...]

    def to(self, value: Cell) -> Change:
        return replace(self.change, value=value)


def paths(project: Project) -> list[str]:
    """Of every number that is filled in, for the window to offer."""
    found = [f"profiles.{EVERY_ROW}.{name}" for name in project["profiles"].own_columns]
    for table in (each for each in project.tables.values() if not each.spec.series):
        for column in (
            name for name in table.columns if isinstance(table.spec.column(name).kind, Number) and table.has_data(name)
        ):
            rows = [key for key, cell in zip(row_keys(table), table[column], strict=True) if cell is not None]
            found += [f"{table.name}.{row}.{column}" for row in (EVERY_ROW, *rows[:300])]
    return found


def read_varied(project: Project, path: str, values: str) -> Varied:
    table, _, rest = path.strip().partition(".")
    row, _, name = rest.rpartition(".")
    if not (table and row and name):
        raise InputError(f'An input is written TABLE.ROW.COLUMN, such as units.coal.energy_cost; found "{path}"')
    column, change = _setting(project, row, name) if table == "settings" else _cell(project, table, row, name)
    if change.kind == "scale":
        return Varied(path, f"Factor on {column.label}", "", change, _values(Column("", "", Number(), ""), values))
    return Varied(path, f"{row}: {column.label}", column.unit, change, _values(column, values))


def _cell(project: Project, name: str, row: str, column: str) -> tuple[Column, Change]:
    _require(name, [*TABLES, "settings"], "table")
    table = project[name]
    _require(column, [*table.spec.declared, *table.own_columns], f"column of {name}")
    if row == EVERY_ROW:
        return table.spec.column(column), Change("scale", name, "", column, 1.0)
    _require(row, keys := row_keys(table), f"row of {name}")
    return table.spec.column(column), Change("cell", name, row, column, table[column][keys.index(row)])


def _setting(project: Project, study: str, name: str) -> tuple[Column, Change]:
    _require(study, list(SINGLE), "study")
    known = {each.name: each for each in SINGLE[study].settings}
    _require(name, list(known), f"setting of {study}")
    return known[name], Change("setting", study, "", name, SINGLE[study].values(project)[name])


def _require(name: str, known: list[str], what: str) -> None:
    if name not in known:
        raise InputError(f'There is no {what} called "{name}"{nearest(name, known) or "."}')


def _values(column: Column, text: str) -> tuple[Cell, ...]:
    """A list, or 'FIRST to LAST in COUNT'."""
    if found := re.fullmatch(r"\s*(\S+) to (\S+) in (\d{1,4})\s*", text):
        first, last = plain_number(found[1]), plain_number(found[2])
        if first is not None and last is not None:
            return tuple(float(f"{each:.12g}") for each in np.linspace(first, last, int(found[3])))
    parts = text.replace(",", ".").split(";") if ";" in text else text.split(",")
    cells = tuple(column.kind.parse(part) for part in parts if part.strip())
    if type(column.kind) is Number and (wrong := [cell for cell in cells if isinstance(cell, str)]):
        raise InputError(
            f'The values must be numbers with commas between, or such as "20 to 60 in 5"; found "{wrong[0]}"'
        )
    return cells
