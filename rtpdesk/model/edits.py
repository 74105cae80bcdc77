"""Edits as functions from a project to the next one. A new name reaches all that refers to the old."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from rtpdesk.model.columns import Cell, NumberOrProfile, Reference, Text, plain_number
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.schema import PROFILES
from rtpdesk.model.table import Table


def set_cells(project: Project, name: str, changes: Mapping[str, Mapping[int, Cell]]) -> Project:
    """Changes cells, given by column and row. The table grows to reach them."""
    before = project[name]
    size = max([before.size, *(max(cells, default=-1) + 1 for cells in changes.values())])
    columns = {key: cells + (None,) * (size - before.size) for key, cells in before.columns.items()}
    for key, changed in changes.items():
        cells = list(columns.get(key, (None,) * size))
        for row, cell in changed.items():
            cells[row] = cell
        columns[key] = tuple(cells)
    after = Table(name, size, columns)
    project = project.with_tables(after)
    if "name" in changes:
        project = _renamed(project, _refers_to(name), _renames(before["name"], after["name"]))
    if name == "profiles" and "day" in changes and (renames := _renames(before["day"], after["day"])):
        project = project.with_tables(_with_names(project["days"], ["day"], renames))
    return project


def with_rows(project: Project, table: Table) -> Project:
    """Adds the table's rows to the project's. A row with the name of an existing one updates it."""
    old, spec = project[table.name], table.spec
    known = {
        key: row for row, key in enumerate(zip(*map(old.texts, spec.key), strict=True)) if any(key) and spec.unique
    }
    new = count(old.size)
    rows = [known.pop(key) if key in known else next(new) for key in zip(*map(table.texts, spec.key), strict=True)]
    return set_cells(
        project, table.name, {key: dict(zip(rows, cells, strict=True)) for key, cells in table.columns.items()}
    )


def add_row(project: Project, name: str) -> Project:
    """A row at the end, with a name of its own if the table has names."""
    table = project[name]
    key = table.spec.key[0]
    label = unused_name(table.spec.row_noun, table["name"]) if key == "name" else None
    return set_cells(project, name, {key: {table.size: label}})


def duplicate_rows(project: Project, name: str, rows: Sequence[int]) -> Project:
    """Copies go at the end. A unit's copy gets copies of its steps."""
    table = project[name]
    grown = _rows(table, [*range(table.size), *rows])
    if table.spec.key != ("name",):
        return project.with_tables(grown)
    names, copies = list(table["name"]), {}
    for row in rows:
        names.append(unused_name(f"{table.row_name(row)} copy".strip(), names, plain_first=True))
        copies[table["name"][row]] = names[-1]
    project = project.with_tables(replace(grown, columns={**grown.columns, "name": tuple(names)}))
    for other, key in _referring(project, _refers_to(name)):
        own = [row for row, cell in enumerate(other[key]) if cell is not None and cell in copies]
        longer = _rows(other, [*range(other.size), *own])
        cells = other[key] + tuple(copies[other[key][row]] for row in own)
        project = project.with_tables(replace(longer, columns={**longer.columns, key: cells}))
    return project


def delete_rows(project: Project, name: str, rows: Iterable[int]) -> Project:
    """A unit takes its steps with it."""
    table, doomed = project[name], set(rows)
    left = _rows(table, [row for row in range(table.size) if row not in doomed])
    gone = set(table["name"]) - set(left["name"]) - {None}
    for other, key in _referring(project, _refers_to(name)):
        project = project.with_tables(_rows(other, [row for row, cell in enumerate(other[key]) if cell not in gone]))
    return project.with_tables(left)


def add_profile(project: Project, name: str) -> Project:
    _require_new_profile_name(project, name)
    return set_cells(project, "profiles", {name: {}})


def rename_profile(project: Project, old: str, new: str) -> Project:
    if new == old:
        return project
    _require_new_profile_name(project, new)
    profiles = project["profiles"]
    columns = {new if key == old else key: cells for key, cells in profiles.columns.items()}
    project = project.with_tables(replace(profiles, columns=columns))
    return _renamed(project, lambda kind: isinstance(kind, NumberOrProfile), {old: new})


def delete_column(project: Project, name: str, column: str) -> Project:
    table = project[name]
    return project.with_tables(replace(table, columns={key: c for key, c in table.columns.items() if key != column}))


def unused_name(stem: str, taken: Iterable[Cell], plain_first: bool = False) -> str:
    used = set(taken)
    if plain_first and stem not in used:
        return stem
    return next(name for number in count(1 + plain_first) if (name := f"{stem} {number}") not in used)


def _require_new_profile_name(project: Project, name: str) -> None:
    if not name or plain_number(name) is not None:
        raise InputError("A profile's name needs a letter, so that a cell can tell it from a number.")
    if name in PROFILES.declared or name in project["profiles"].columns:
        raise InputError(f'The profiles already have a column "{name}". Choose another name.')


def _rows(table: Table, rows: Sequence[int]) -> Table:
    return Table(
        table.name, len(rows), {key: tuple(cells[row] for row in rows) for key, cells in table.columns.items()}
    )


def _renames(before: Sequence[Cell], after: Sequence[Cell]) -> dict[Cell, Cell]:
    """Names that gave way to new ones. Taking a name that is in use would merge two rows' references, so it is none."""
    old, new = set(before), set(after)
    return {a: b for a, b in zip(before, after, strict=False) if a and b and a not in new and b not in old}


def _refers_to(table: str) -> Callable[[Text], bool]:
    return lambda kind: isinstance(kind, Reference) and kind.table == table


def _referring(project: Project, refers: Callable[[Text], bool]) -> list[tuple[Table, str]]:
    return [
        (table, key)
        for table in project.tables.values()
        for key in table.columns
        if refers(table.spec.column(key).kind)
    ]


def _renamed(project: Project, refers: Callable[[Text], bool], renames: Mapping[Cell, Cell]) -> Project:
    for table, key in _referring(project, refers) if renames else ():
        project = project.with_tables(_with_names(project[table.name], [key], renames))
    return project


def _with_names(table: Table, keys: list[str], renames: Mapping[Cell, Cell]) -> Table:
    changed = {key: tuple(renames.get(cell, cell) for cell in table[key]) for key in keys}
    return replace(table, columns={**table.columns, **changed})
