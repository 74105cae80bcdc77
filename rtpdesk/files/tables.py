"""A project's table from a grid, and back."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.headers import Heading, loose, match_heading, written_heading
from rtpdesk.files.layout import Layout, find_layout
from rtpdesk.files.limits import require_rows
from rtpdesk.files.numbers import decimal_mark, read_column
from rtpdesk.model.columns import Cell, Number, NumberOrProfile
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table


def table_layout(name: str, grid: Grid) -> Layout:
    spec = TABLES[name]
    return find_layout(grid, lambda text: match_heading(spec, text).name in spec.declared)


def read_table(
    name: str, grid: Grid, options: ReadOptions, chosen: Mapping[int, Heading | None] | None = None
) -> tuple[Table, list[str]]:
    """The table, and notes on what was passed over. `chosen` overrides headings by position; None leaves one out."""
    spec, layout = TABLES[name], table_layout(name, grid)
    require_rows(name, len(layout.lines))
    matched = {index: match_heading(spec, text) for index, text in enumerate(layout.headings)} | dict(chosen or {})
    headings = {index: heading for index, heading in matched.items() if heading is not None}
    _require_clear_headings(name, grid, layout, headings)
    numeric = [layout.columns[at] for at, each in headings.items() if isinstance(spec.column(each.name).kind, Number)]
    mark = decimal_mark(grid, numeric, options)
    columns = {
        each.name: read_column(
            spec.column(each.name), layout.columns[at], mark, each.scale, each.name not in spec.declared
        )
        for at, each in headings.items()
    }
    remarks = [key for key, cells in columns.items() if spec.series and key not in spec.declared and _only_text(cells)]
    notes = [*grid.notes, *layout.notes, *_unscaled(headings, columns)]
    notes += [
        f'"{grid.name}": the column "{key}" holds no numbers, so it is no profile, and was left out.' for key in remarks
    ]
    kept = {key: cells for key, cells in columns.items() if key not in remarks}
    return Table(name, len(layout.lines) if kept else 0, kept), notes


def _only_text(cells: tuple[Cell, ...]) -> bool:
    return any(cells) and not any(isinstance(cell, float) for cell in cells)


def table_rows(table: Table) -> list[Sequence[Cell]]:
    """The heading row, then the data."""
    content = table.content or [(table.spec.key[0], table[table.spec.key[0]])]
    return [
        [written_heading(table.spec, name) for name, _ in content],
        *zip(*(cells for _, cells in content), strict=True),
    ]


def with_profiles_matched(project: Project) -> Project:
    """A cell may name a profile in another case or spacing than its heading has."""
    names = project["profiles"].own_columns
    spellings = [loose(name) for name in names]
    known = {key: name for key, name in zip(spellings, names, strict=True) if key and spellings.count(key) == 1}

    def matched(cell: Cell) -> Cell:
        return known.get(loose(cell), cell) if isinstance(cell, str) and cell not in names else cell

    def mended(table: Table) -> Table:
        naming = [name for name in table.columns if isinstance(table.spec.column(name).kind, NumberOrProfile)]
        return replace(table, columns={**table.columns, **{name: tuple(map(matched, table[name])) for name in naming}})

    return project.with_tables(*map(mended, project.tables.values()))


def _require_clear_headings(name: str, grid: Grid, layout: Layout, headings: Mapping[int, Heading]) -> None:
    spec, first = TABLES[name], dict[str, int]()
    if headings and not spec.series and not any(each.name in spec.declared for each in headings.values()):
        wanted = ", ".join(column.name for column in spec.columns[:4])
        raise InputError(f'"{grid.name}" has no row of headings for {name}. Add one, such as: {wanted}')
    for index, each in headings.items():
        text = layout.headings[index]
        if first.setdefault(each.name, index) != index:
            other = layout.headings[first[each.name]]
            raise InputError(f'"{grid.name}": the headings "{other}" and "{text}" both mean {each.name}. Keep one.')
        numbers = [cell for cell in layout.columns[index] if isinstance(cell, float)]
        if "%" in text and each.scale != 1 and numbers and 0 < max(numbers) < 1:
            raise InputError(
                f'"{grid.name}", heading "{text}": {max(numbers):g} could be a percentage or a fraction. '
                "Remove the % from "
                "the heading, and give fractions or cells formatted as percentages."
            )
        if each.bad_unit:
            wanted = spec.column(each.name).unit or "a plain number"
            raise InputError(
                f'"{grid.name}", heading "{text}": {each.bad_unit} cannot be turned into {wanted}. Use {wanted}.'
            )


def _unscaled(headings: Mapping[int, Heading], columns: Mapping[str, tuple[Cell, ...]]) -> Iterator[str]:
    for each in headings.values():
        if each.scale != 1 and (names := [cell for cell in columns[each.name] if isinstance(cell, str)]):
            yield f'The unit in the heading of {each.name} does not apply to the profile "{names[0]}".'
