"""A whole project as named grids, which a CSV folder and a workbook both are."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import astuple, replace

from rtpdesk.files.contents import Contents
from rtpdesk.files.grid import Grid, Raw, ReadOptions
from rtpdesk.files.headers import loose, match_table
from rtpdesk.files.layout import find_layout
from rtpdesk.files.numbers import decimal_mark, read_cell
from rtpdesk.files.tables import read_table, table_rows, with_profiles_matched
from rtpdesk.model.changes import KINDS, Change
from rtpdesk.model.columns import Cell, Column, Number, cell_text
from rtpdesk.model.faults import Fault, InputError, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import with_scenario
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES

SETTINGS, SCENARIOS = "settings", "scenarios"
_SCENARIO_COLUMNS = ("scenario", "change", "table", "row", "column", "value")
_SETTING_COLUMNS = ("study", "setting", "value")
_PROPERTIES = ("title", "description", "currency")


def sheet_name(name: str) -> str | None:
    """The table, or the settings, that a file or sheet of that name holds."""
    return loose(name) if loose(name) in (SETTINGS, SCENARIOS) else match_table(name)


def read_sheets(source: str, sheets: Iterable[tuple[str, Callable[[], Grid]]], options: ReadOptions) -> Contents:
    """Reads every sheet that it can, so that all the faults come together."""
    project, notes, faults, seen = Project(), list[str](), list[Fault](), dict[str, str]()
    for label, load in sheets:
        name = sheet_name(label)
        try:
            if loose(label) == "help":
                continue
            if name is None:
                notes.append(f'"{label}" was not read, as it is not the name of a table{nearest(label, TABLES) or "."}')
            elif name in seen:
                raise InputError(f'"{source}" holds {name} twice, as "{seen[name]}" and "{label}". Keep one.')
            elif name in (SETTINGS, SCENARIOS):
                seen[name], project = (
                    label,
                    (_with_settings if name == SETTINGS else _with_scenarios)(project, load(), options),
                )
            else:
                table, passed_over = read_table(name, load(), options)
                seen[name], project, notes = label, project.with_tables(table), notes + passed_over
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    if not seen:
        raise InputError(f'"{source}" holds no tables. Name each file or sheet after one: {", ".join(TABLES)}.')
    return Contents(with_profiles_matched(project), warnings=tuple(notes))


def project_sheets(project: Project) -> dict[str, list[Sequence[Cell]]]:
    sheets = {name: table_rows(project[name]) for name in TABLES if name in project.tables}
    blank = Project()
    rows: list[Sequence[Cell]] = [
        ("project", name, getattr(project, name))
        for name in _PROPERTIES
        if getattr(project, name) != getattr(blank, name)
    ]
    rows += [(study, name, cell) for study, cells in project.settings.items() for name, cell in cells.items()]
    changes: list[Sequence[Cell]] = [
        (name, *each)
        for name, scenario in project.scenarios.items()
        for each in list(map(astuple, scenario)) or [("none", "", "", "", "")]
    ]
    sheets |= {SCENARIOS: [_SCENARIO_COLUMNS, *changes]} if changes else {}
    return sheets | ({SETTINGS: [_SETTING_COLUMNS, *rows]} if rows or not sheets else {})


def _rows(grid: Grid, headings: tuple[str, ...]) -> list[tuple[int, list[Raw]]]:
    layout = find_layout(grid, lambda text: loose(text) in headings)
    columns: Mapping[str, Sequence[Raw]] = dict(zip(map(loose, layout.headings), layout.columns, strict=True))
    if layout.lines and not set(headings) <= set(columns):
        raise InputError(f'"{grid.name}" needs the headings {", ".join(headings)}.')
    return [(line, [columns[name][at] for name in headings]) for at, line in enumerate(layout.lines)]


def _value(grid: Grid, column: Column, raw: Raw, options: ReadOptions) -> Cell:
    return read_cell(column, raw, decimal_mark(grid, [[raw]], options) if isinstance(column.kind, Number) else ".")


def _with_scenarios(project: Project, grid: Grid, options: ReadOptions) -> Project:
    scenarios: dict[str, list[Change]] = {}
    for line, cells in _rows(grid, _SCENARIO_COLUMNS):
        name, written, table, row, key = (cell_text(cell).strip() for cell in cells[:5])
        changes, kind = scenarios.setdefault(name, []), next((each for each in KINDS if each == written.lower()), None)
        settings = {each.name: each for each in STUDIES[table].settings} if table in STUDIES else {}
        if kind is not None and name and (key in settings if kind == "setting" else table in TABLES):
            column = settings[key] if kind == "setting" else TABLES[table].column(key)
            changes.append(
                Change(
                    kind,
                    table,
                    row,
                    key,
                    _value(grid, Column("", "", Number(), "") if kind == "scale" else column, cells[5], options),
                )
            )
        elif written != "none":
            hint = nearest(table, TABLES) if kind else f". A change is one of {', '.join(KINDS)}."
            raise InputError(f'"{grid.name}", row {line}: there is no change "{written}" to "{table}" "{key}"{hint}')
    for name, changes in scenarios.items():
        project = with_scenario(project, name, tuple(changes))
    return project


def _with_settings(project: Project, grid: Grid, options: ReadOptions) -> Project:
    for line, row in _rows(grid, _SETTING_COLUMNS):
        study, name, value = cell_text(row[0]).strip().lower(), cell_text(row[1]).strip().lower(), row[2]
        known = {each.name: each for each in STUDIES[study].settings} if study in STUDIES else {}
        if study == "project" and name in _PROPERTIES:
            project = replace(project, **{name: cell_text(value).strip()})  # type: ignore[arg-type]
        elif name in known:
            project = project.with_settings(study, {name: _value(grid, known[name], value, options)})
        else:
            hint = nearest(name, known) if known else nearest(study, STUDIES)
            raise InputError(f'"{grid.name}", row {line}: there is no setting "{name}" of "{study}"{hint or "."}')
    return project
