"""A whole project as named grids, which a CSV folder and a workbook both are."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from rtpdesk.files.contents import Contents
from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.headers import loose, match_table
from rtpdesk.files.layout import find_layout
from rtpdesk.files.numbers import decimal_mark, read_cell
from rtpdesk.files.tables import read_table, table_rows, with_profiles_matched
from rtpdesk.model.columns import Cell, Number, cell_text
from rtpdesk.model.faults import Fault, InputError, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES

SETTINGS = "settings"
_SETTING_COLUMNS = ("study", "setting", "value")
_PROPERTIES = ("title", "description", "currency")


def sheet_name(name: str) -> str | None:
    """The table, or the settings, that a file or sheet of that name holds."""
    return SETTINGS if loose(name) == SETTINGS else match_table(name)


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
            elif name == SETTINGS:
                seen[name], project = label, _with_settings(project, load(), options)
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
    return sheets | ({SETTINGS: [_SETTING_COLUMNS, *rows]} if rows or not sheets else {})


def _with_settings(project: Project, grid: Grid, options: ReadOptions) -> Project:
    layout = find_layout(grid, lambda text: loose(text) in _SETTING_COLUMNS)
    columns: Mapping[str, Sequence[str | float]] = dict(zip(map(loose, layout.headings), layout.columns, strict=True))
    if layout.lines and not set(_SETTING_COLUMNS) <= set(columns):
        raise InputError(f'"{grid.name}" needs the headings {", ".join(_SETTING_COLUMNS)}.')
    for line, *row in zip(layout.lines, *(columns.get(name, ()) for name in _SETTING_COLUMNS), strict=True):
        study, name, value = cell_text(row[0]).strip().lower(), cell_text(row[1]).strip().lower(), row[2]
        known = {each.name: each for each in STUDIES[study].settings} if study in STUDIES else {}
        if study == "project" and name in _PROPERTIES:
            project = replace(project, **{name: cell_text(value).strip()})  # type: ignore[arg-type]
        elif name in known:
            mark = decimal_mark(grid, [[value]], options) if isinstance(known[name].kind, Number) else "."
            project = project.with_settings(study, {name: read_cell(known[name], value, mark)})
        else:
            hint = nearest(name, known) if known else nearest(study, STUDIES)
            raise InputError(f'"{grid.name}", row {line}: there is no setting "{name}" of "{study}"{hint or "."}')
    return project
