"""Finds every fault in a project's tables at once."""

from collections.abc import Iterable, Iterator

import numpy as np

from rtpdesk.model.columns import LARGEST, Cell, Column, Number, NumberOrProfile, Reference, Text, plain_number
from rtpdesk.model.faults import Fault, cell_fault, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.rules import RULES
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table


def validate(project: Project, tables: Iterable[str] = TABLES) -> list[Fault]:
    """The faults in those tables, at most one for a cell."""
    tables = set(tables)
    faults = [fault for name in TABLES if name in tables for fault in _table_faults(project, project[name])]
    first: dict[object, Fault] = {}
    for fault in faults:
        first.setdefault(fault if fault.row is None else (fault.table, fault.row, fault.column), fault)
    return list(first.values())


def advice(kind: Text, cell: Cell) -> str:
    """A likely cause of a refused value, to append to its message."""
    if not isinstance(kind, Number) or not isinstance(cell, float):
        return ""
    if abs(cell) > LARGEST:
        return f". The largest number allowed is {LARGEST:g}"
    if kind.maximum == 1 and 1 < cell <= 100:
        return f". Is it a percentage? Then enter {cell / 100:.12g}"
    return ""


def profile_faults(profiles: Table, name: str, kind: Number, user: str) -> Iterator[Fault]:
    """The periods in which a profile does not suit the cell or setting that names it."""
    for row in np.flatnonzero(np.logical_not(kind.within(profiles.numbers(name)))):
        yield cell_fault(profiles, int(row), name, f"must be {kind.number_allowed}, as it gives {user}")


def _table_faults(project: Project, table: Table) -> Iterator[Fault]:
    for name in table.own_columns if table.spec.series else ():
        if plain_number(name) is not None:
            yield Fault("a profile's name must not read as a number; add a letter to it", table.name, name)
        yield from _column_faults(project, table, table.spec.column(name))
    if not table.size:
        return
    for column in table.spec.columns:
        yield from _column_faults(project, table, column)
    if table.spec.unique:
        yield from _repeated_rows(table)
    for rule in RULES.get(table.name, ()):
        yield from rule(project, table)


def _column_faults(project: Project, table: Table, column: Column) -> Iterator[Fault]:
    kind, cells = column.kind, table[column.name]
    if column.required and not table.has_data(column.name) and table.size > 1:
        yield Fault(f"this column is needed; give every row {kind.allowed}", table.name, column.name)
        return
    known = set(project[kind.table]["name"]) if isinstance(kind, Reference) else None
    for row in _doubtful_rows(table, column):
        cell = cells[row]
        if isinstance(kind, NumberOrProfile) and isinstance(cell, str):
            yield from _profile_reference_faults(project["profiles"], table, row, column, kind)
        elif cell is None and column.required:
            yield cell_fault(table, row, column.name, f"must be filled in with {kind.allowed}")
        elif cell is not None and not kind.accepts(cell):
            yield cell_fault(table, row, column.name, f"must be {kind.allowed}", advice(kind, cell))
        elif isinstance(kind, Reference) and known is not None and cell not in known:
            hint = nearest(str(cell), project[kind.table].texts("name"))
            yield cell_fault(table, row, column.name, f"must be the name of a {TABLES[kind.table].row_noun}", hint)


def _doubtful_rows(table: Table, column: Column) -> Iterable[int]:
    """Narrows a long column down with array arithmetic, since validation follows every edit."""
    if not (column.required or table.has_data(column.name)):
        return ()
    if isinstance(column.kind, Number):
        return map(int, np.flatnonzero(np.logical_not(column.kind.within(table.numbers(column.name, np.nan)))))
    return range(table.size) if column.required or type(column.kind) is not Text else ()


def _profile_reference_faults(profiles: Table, table: Table, row: int, column: Column, kind: Number) -> Iterator[Fault]:
    name = str(table[column.name][row])
    if name not in profiles.own_columns:
        yield cell_fault(table, row, column.name, f"must be {kind.allowed}", nearest(name, profiles.own_columns))
    elif not profiles.size:
        yield cell_fault(table, row, column.name, "must name a profile that has values")
    else:
        yield from profile_faults(profiles, name, kind, f'the {column.label.lower()} of "{table.row_name(row)}"')


def _repeated_rows(table: Table) -> Iterator[Fault]:
    first_row: dict[tuple[Cell, ...], int] = {}
    column = table.spec.key[-1]
    for row, key in enumerate(zip(*(table[name] for name in table.spec.key), strict=True)):
        if key[-1] is not None and first_row.setdefault(key, row) != row:
            yield cell_fault(table, row, column, f"must differ from row {first_row[key] + 1}")
