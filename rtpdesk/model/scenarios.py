"""A scenario holds only how it differs from the base, so it costs little and follows later edits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rtpdesk.model.changes import Change, Scenario
from rtpdesk.model.columns import Cell, NumberOrProfile, Reference, cell_text
from rtpdesk.model.faults import Fault, InputError, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table

BASE = "Base"


def row_keys(table: Table) -> list[str]:
    """A row's name; with its place among those of that name, from the second on."""
    seen: Counter[str] = Counter()
    keys = []
    for name in (" ".join(each).strip() for each in zip(*map(table.texts, table.spec.key), strict=True)):
        seen[name] += 1
        keys.append(name if name and seen[name] == 1 else f"{name} #{seen[name]}".strip())
    return keys


def in_scenario(base: Project, name: str | None) -> Project:
    if name is None or name == BASE:
        return base
    if name not in base.scenarios:
        known = ", ".join([BASE, *base.scenarios])
        raise InputError(f'There is no scenario "{name}". The scenarios are {known}{nearest(name, base.scenarios)}')
    return applied(base, base.scenarios[name])


def unmatched(base: Project, name: str | None) -> list[Fault]:
    """Changes that name a row or column which the base lacks, as a typed list of changes can."""
    changes = [each for each in base.scenarios.get(name or BASE, ()) if each.kind != "setting"]
    keys = {table: dict.fromkeys(row_keys(base[table])) for table in {each.table for each in changes}}
    faults = []
    for each in changes:
        columns = [*TABLES[each.table].declared, *base[each.table].own_columns]
        if each.kind in ("cell", "off") and each.row not in keys[each.table]:
            faults.append(
                Fault(
                    f'"{name}" changes the row "{each.row}", which is not there{nearest(each.row, keys[each.table])}',
                    each.table,
                )
            )
        elif each.column and each.column not in columns and (each.kind == "scale" or not TABLES[each.table].series):
            faults.append(
                Fault(
                    f'"{name}" changes the column "{each.column}", which is not there{nearest(each.column, columns)}',
                    each.table,
                )
            )
    return faults


def checked_scenario(base: Project, name: str | None) -> Project:
    if faults := unmatched(base, name):
        raise InputError(faults)
    return in_scenario(base, name)


def applied(base: Project, changes: Sequence[Change]) -> Project:
    """Scaling comes first, so an edited cell is just what was typed."""
    project = replace(base, scenarios={})
    for change in changes:
        if change.kind == "scale" and isinstance(change.value, float):
            project = _scaled(project, change.table, change.column, change.value)
        elif change.kind == "setting":
            project = project.with_settings(change.table, {change.column: change.value})
    for name in {change.table for change in changes if change.kind in ("cell", "add", "off")}:
        project = project.with_tables(_changed(project[name], [change for change in changes if change.table == name]))
    return project


def edited(base: Project, name: str, wanted: Project) -> Project:
    """The base, with that scenario made to give the wanted project. Its title and currency belong to the base."""
    scales = [change for change in base.scenarios[name] if change.kind == "scale"]
    start = applied(base, scales)
    changes = [
        change
        for table in TABLES
        if start[table] != wanted[table]
        for change in _differences(start[table], wanted[table])
    ]
    for study in {**base.settings, **wanted.settings}:
        old, new = base.settings.get(study, {}), wanted.settings.get(study, {})
        changes += [
            Change("setting", study, "", key, new.get(key)) for key in {**old, **new} if old.get(key) != new.get(key)
        ]
    details = replace(base, title=wanted.title, description=wanted.description, currency=wanted.currency)
    return with_scenario(details, name, (*scales, *changes))


def changed_cells(base: Project, name: str, shown: Table) -> dict[tuple[int | None, str], Change]:
    """By row of the scenario's table, and column. A scaled column has no row."""
    changes = [each for each in base.scenarios.get(name, ()) if each.table == shown.name and each.kind != "setting"]
    off = {each.row for each in changes if each.kind == "off"}
    kept = [("cell", key) for key in row_keys(base[shown.name]) if key not in off] if changes else []
    rows = {
        key: row
        for row, key in enumerate(dict.fromkeys([*kept, *(("add", c.row) for c in changes if c.kind == "add")]))
    }
    return {
        (rows.get((each.kind, each.row), None if each.kind == "scale" else -1), each.column): each for each in changes
    }


def with_scenario(base: Project, name: str, changes: Scenario | None) -> Project:
    """None deletes it."""
    scenarios = {**base.scenarios, name: changes}
    return replace(base, scenarios={key: each for key, each in scenarios.items() if each is not None})


def rebased(before: Project, after: Project) -> Project:
    """The edited base, with its scenarios following any rows and profiles that were renamed or deleted."""
    if not after.scenarios:
        return after
    touched = {c.table for each in after.scenarios.values() for c in each if c.kind != "setting"} | {"units"}
    moves = {name: _moves(before[name], after[name]) for name in touched if before[name] is not after[name]}
    old, new = before["profiles"].own_columns, after["profiles"].own_columns
    profiles: dict[Cell, str | None] = {
        a: b if len(old) == len(new) else None for a, b in zip(old, [*new, *old], strict=False) if a not in new
    }

    def followed(change: Change) -> Change | None:
        kind = None if change.kind == "setting" else TABLES[change.table].column(change.column).kind
        row = moves.get(change.table, {}).get(change.row, change.row) if change.kind in ("cell", "off") else change.row
        column = profiles.get(change.column, change.column) if change.table == "profiles" else change.column
        value = change.value
        if isinstance(value, str) and isinstance(kind, Reference):
            value = moves.get(kind.table, {}).get(value) or value
        elif isinstance(value, str) and (kind is None or isinstance(kind, NumberOrProfile)):
            value = profiles.get(value) or value
        return None if row is None or column is None else replace(change, row=row, column=column, value=value)

    return replace(
        after, scenarios={name: tuple(filter(None, map(followed, each))) for name, each in after.scenarios.items()}
    )


def _moves(before: Table, after: Table) -> dict[str, str | None]:
    """Each row's new key; None if it is gone."""
    old, new = row_keys(before), row_keys(after)
    if after.size >= before.size:
        return {} if set(old) <= set(new) and before.spec.unique else dict(zip(old, new, strict=False))
    names = list(after.columns)
    kept, moves = list(zip(*(after[name] for name in names), strict=True)), dict[str, str | None]()
    at = 0
    for row, key in enumerate(old):
        if at < len(kept) and kept[at] == tuple(
            before[name][row] if name in before.columns else None for name in names
        ):
            moves[key], at = new[at], at + 1
        else:
            moves[key] = None
    return moves if at == len(kept) else dict.fromkeys(set(old) - set(new))


def _scaled(project: Project, name: str, column: str, factor: float) -> Project:
    """A cell that names a profile gets a scaled copy, since others may name the same one."""
    table, profiles = project[name], project["profiles"]
    if column not in table.columns:
        return project
    named: dict[Cell, str] = {
        cell: f"{cell} x {cell_text(factor)}" for cell in set(table[column]) if cell in profiles.own_columns
    }
    copies = {copy: _times(profiles[str(cell)], factor) for cell, copy in sorted(named.items(), key=str)}
    project = project.with_tables(replace(profiles, columns={**profiles.columns, **copies})) if copies else project
    cells = _times([named.get(cell, cell) for cell in table[column]], factor)
    return project.with_tables(replace(project[name], columns={**project[name].columns, column: cells}))


def _times(cells: Sequence[Cell], factor: float) -> tuple[Cell, ...]:
    return tuple(float(f"{cell * factor:.15g}") if isinstance(cell, float) else cell for cell in cells)


def _changed(table: Table, changes: list[Change]) -> Table:
    place = {key: row for row, key in enumerate(row_keys(table))}
    added = {key: table.size + at for at, key in enumerate(dict.fromkeys(c.row for c in changes if c.kind == "add"))}
    size = table.size + len(added)
    columns = {key: [*cells, *[None] * len(added)] for key, cells in table.columns.items()}
    for change in changes:
        row = {"cell": place, "add": added}.get(change.kind, {}).get(change.row)
        if row is not None:
            if change.column not in columns:
                columns[change.column] = [None] * size
            columns[change.column][row] = change.value
    off = {place.get(change.row) for change in changes if change.kind == "off"}
    kept = [row for row in range(size) if row not in off]
    return Table(
        table.name,
        len(kept),
        {key: tuple(cells[row] for row in kept) if off else tuple(cells) for key, cells in columns.items()},
    )


def _differences(start: Table, wanted: Table) -> Iterator[Change]:
    old, new = row_keys(start), row_keys(wanted)
    place = {key: row for row, key in enumerate(old)}
    # Rows must come out in the wanted order, so one that would not is switched off and added again.
    rows: list[int] = []
    for key in old if len(old) == len(new) and not set(new) <= set(old) else new:
        if place.get(key, -1) <= (rows[-1] if rows else -1):
            break
        rows.append(place[key])
    yield from (Change("off", start.name, old[row]) for row in sorted(set(range(start.size)) - set(rows)))
    for column in {**start.columns, **wanted.columns}:
        was, now = start[column], wanted[column]
        changed = [
            Change("cell", start.name, old[row], column, now[at]) for at, row in enumerate(rows) if was[row] != now[at]
        ]
        is_new = column in wanted.own_columns and column not in start.columns
        yield from changed or [Change("cell", start.name, old[row], column) for row in rows[:1] if is_new]
    for at in range(len(rows), wanted.size):
        cells = [(column, cells[at]) for column, cells in wanted.columns.items() if cells[at] is not None]
        yield from (Change("add", start.name, new[at], *each) for each in cells or [(start.spec.key[0], None)])
