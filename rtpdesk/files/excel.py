"""Writes projects, results and the blank template as formatted workbooks."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from rtpdesk.files.sheets import project_sheets
from rtpdesk.model.columns import Cell, cell_text, heading
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.result import STATUS_LABELS, Field, Result, ResultTable, Value
from rtpdesk.version import VERSION

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Sequence[Sequence[Value]]
    """The first holds the headings."""
    formats: Sequence[str] = ()
    notes: Sequence[str] = ()
    """These two by column."""


class _AllDigits(float):
    """XlsxWriter would write 16 digits, and some numbers need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def project_workbook(project: Project) -> bytes:
    return _workbook([Sheet(name, rows) for name, rows in project_sheets(project).items()])


def template_workbook() -> bytes:
    guide: list[Sequence[Cell]] = [("Sheet", "Column", "Meaning", "Allowed", "Blank")]
    sheets = []
    for spec in TABLES.values():
        more = " Add a column for each series." * spec.series
        guide.append((spec.label, "", spec.help + more, "", ""))
        guide += [
            ("", c.heading(), c.help, c.kind.allowed, "needed" if c.required else c.blank or cell_text(c.default))
            for c in spec.columns
        ]
        sheets.append(
            Sheet(spec.label, [[each.heading() for each in spec.columns]], notes=[each.help for each in spec.columns])
        )
    return _workbook([Sheet("Help", guide), *sheets])


def result_workbook(result: Result, title: str) -> bytes:
    rows: list[Sequence[Value]] = [
        (title, "", "", ""),
        (result.conclusion,),
        (f"{STATUS_LABELS[result.status]}. rtpdesk {VERSION}",),
        (),
    ]
    for figure in result.figures:
        value = result.summary[figure.name]
        rows.append(
            (
                figure.label,
                value and value * (100 if figure.unit == "%" else 1),
                figure.unit.replace("$", result.currency),
                figure.help,
            )
        )
    rows += [(), *((check.name, "passed" if check.passed else "FAILED", "", check.detail) for check in result.checks)]
    rows += [(), *((text,) for text in result.warnings)]
    summary = Sheet("Summary", rows, ["General", "#,##0.00##"])
    return _workbook([summary, *(_result_sheet(each, result.currency) for each in result.sheets)])


def _result_sheet(table: ResultTable, currency: str) -> Sheet:
    headings = [heading(each.label, each.unit * (each.unit != "%"), currency) for each in table.fields]
    rows = [headings, *zip(*(each.plain() for each in table.fields), strict=True)]
    return Sheet(table.label, rows, list(map(_number_format, table.fields)), [each.help for each in table.fields])


def _number_format(field: Field) -> str:
    largest = max((abs(each) for each in field.plain() if isinstance(each, float)), default=None)
    if largest is None or field.unit == "%":
        return "General" if largest is None else "0.00##%"
    return "#,##0" if largest >= 1e5 else "#,##0.00" if largest >= 10 else "0.0000"


def _workbook(sheets: list[Sheet]) -> bytes:
    import xlsxwriter

    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        head = book.add_format({"bold": True, "bg_color": "#d6e7f8", "bottom": 1})
        for sheet in sheets:
            page = book.add_worksheet(re.sub(r"[][:*?/\\]", " ", sheet.name)[:31])
            _require_room(sheet)
            for at, width in enumerate(_widths(sheet)):
                page.set_column(
                    at,
                    at,
                    width,
                    book.add_format({"num_format": sheet.formats[at]}) if at < len(sheet.formats) else None,
                )
            for at, note in enumerate(sheet.notes):
                if note:
                    page.data_validation(0, at, _MOST_ROWS - 1, at, {"validate": "any", "input_message": note[:255]})
            _fill(page, sheet, head)
            page.freeze_panes(1, 0)
    return packed.getvalue()


def _fill(page: Any, sheet: Sheet, head: Any) -> None:
    """Each cell is written as its own type, so no text becomes a formula or a link."""
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and (cell or not row):
                if cell.startswith("<r>") and cell.endswith("</r>"):  # XlsxWriter would take this for its own markup.
                    page.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:])
                else:
                    page.write_string(row, column, cell, None if row else head)
            elif isinstance(cell, bool):
                page.write_boolean(row, column, cell)
            elif isinstance(cell, int | float):
                page.write_number(row, column, _AllDigits(cell))


def _widths(sheet: Sheet) -> Iterator[int]:
    """A lone text spills into the next cells, and so needs no room."""
    sample = [row for at, row in enumerate(sheet.rows[:200]) if len(row) > 1 or not at]
    for at in range(len(sheet.rows[0])):
        texts = (row[at] if isinstance(row[at], str) else "0" * 12 for row in sample if at < len(row))
        yield min(max(len(str(text)) for text in texts) + 3, 70)


def _require_room(sheet: Sheet) -> None:
    too_long = any(isinstance(cell, str) and len(cell) > _LONGEST_TEXT for row in sheet.rows for cell in row)
    if len(sheet.rows) > _MOST_ROWS or len(sheet.rows[0]) > _MOST_COLUMNS or too_long:
        raise InputError(f"{sheet.name} is too large for a worksheet. Save it as a folder of CSV files instead.")
