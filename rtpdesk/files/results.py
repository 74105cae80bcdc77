"""A result written out for other programs."""

import datetime
import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rtpdesk.files.delimited import csv_bytes
from rtpdesk.files.disk import make_folder, write_bytes, write_files
from rtpdesk.files.excel import result_workbook
from rtpdesk.files.series.clock import clock_changes
from rtpdesk.files.sources import is_folder
from rtpdesk.model.columns import Cell, cell_text
from rtpdesk.model.faults import InputError
from rtpdesk.model.timeline import as_date
from rtpdesk.studies.charts import Calendar
from rtpdesk.studies.result import Result, ResultTable, Value


def result_json(result: Result) -> str:
    return json.dumps(result.to_dict(), allow_nan=False)


def write_result(result: Result, path: Path, title: str) -> None:
    """A workbook; JSON; the first table as CSV; or a folder with a CSV file for every table."""
    if is_folder(path):
        make_folder(path)
        sheets = {sheet.name: sheet_rows(sheet) for sheet in result.sheets} | _other_rows(result)
        if strays := [
            name for name in sheets if (path / f"{name}.csv").exists() and not (path / "checks.csv").exists()
        ]:
            raise InputError(f'"{path}" holds a {strays[0]}.csv that is not a result. Choose another folder.')
        write_files({path / f"{name}.csv": csv_bytes(rows) for name, rows in sheets.items()})
    elif path.suffix.lower() == ".csv":
        write_bytes(path, csv_bytes(_with_times(sheet_rows(result.sheets[0]), result.calendar)))
    elif path.suffix.lower() == ".xlsx":
        write_bytes(path, result_workbook(result, title))
    elif path.suffix.lower() == ".json":
        write_bytes(path, result_json(result).encode())
    else:
        raise InputError(
            f'Cannot write a result as "{path.name}". End the name in .pdf, .xlsx, .json or .csv, or name a folder.'
        )


def sheet_rows(sheet: ResultTable) -> list[Sequence[Cell]]:
    columns = [list(map(as_cell, field.plain())) for field in sheet.fields]
    return [list(sheet), *zip(*columns, strict=True)]


def _with_times(rows: list[Sequence[Cell]], calendar: Calendar | None) -> list[Sequence[Cell]]:
    """Where days are dates, each period's start on the local clock makes the table a time series."""
    dates = [as_date(day) for day in calendar.days] if calendar else [None]
    if calendar is None or calendar.start_hours is None or None in dates or list(rows[0][:2]) != ["day", "period"]:
        return rows
    last, starts = np.zeros(len(dates)), {}
    np.maximum.at(last, calendar.day, calendar.start_hours)
    for day, period, hour in zip(calendar.day, calendar.periods, calendar.start_hours, strict=True):
        midnight = datetime.datetime.fromisoformat(str(dates[day]))
        moved = 60 * (23 - int(last[day]))
        hour += (moved in clock_changes(midnight.toordinal()) and hour >= 2) * moved / 60
        starts[calendar.days[day], period] = f"{midnight + datetime.timedelta(minutes=round(60 * hour)):%Y-%m-%d %H:%M}"
    return [("start", *rows[0]), *((starts[str(row[0]), cell_text(row[1])], *row) for row in rows[1:])]


def as_cell(value: Value) -> Cell:
    return value if value is None or isinstance(value, bool | str) else float(value)


def _other_rows(result: Result) -> dict[str, list[Sequence[Cell]]]:
    summary = result.summary
    figures = [
        (each.name, each.label, summary[each.name], each.unit.replace("$", result.currency).replace("%", "fraction"))
        for each in result.figures
    ]
    return {
        "summary": [("name", "label", "value", "unit"), ("status", "Status", result.status, ""), *figures],
        "checks": [("name", "passed", "detail"), *((c.name, bool(c.passed), c.detail) for c in result.checks)],
        "warnings": [("warning",), *((text,) for text in result.warnings)],
    }
