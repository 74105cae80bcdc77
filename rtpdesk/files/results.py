"""A result written out for other programs."""

import json
from collections.abc import Sequence
from pathlib import Path

from rtpdesk.files.delimited import csv_bytes
from rtpdesk.files.disk import make_folder, write_bytes, write_files
from rtpdesk.files.sources import is_folder
from rtpdesk.model.columns import Cell
from rtpdesk.model.faults import InputError
from rtpdesk.studies.result import Result, ResultTable, Value


def result_json(result: Result) -> str:
    return json.dumps(result.to_dict(), allow_nan=False)


def write_result(result: Result, path: Path) -> None:
    """JSON; the first table as CSV; or a folder with a CSV file for every table."""
    if is_folder(path):
        make_folder(path)
        sheets = {sheet.name: sheet_rows(sheet) for sheet in result.sheets} | _other_rows(result)
        if strays := [
            name for name in sheets if (path / f"{name}.csv").exists() and not (path / "checks.csv").exists()
        ]:
            raise InputError(f'"{path}" holds a {strays[0]}.csv that is not a result. Choose another folder.')
        write_files({path / f"{name}.csv": csv_bytes(rows) for name, rows in sheets.items()})
    elif path.suffix.lower() == ".csv":
        write_bytes(path, csv_bytes(sheet_rows(result.sheets[0])))
    elif path.suffix.lower() == ".json":
        write_bytes(path, result_json(result).encode())
    else:
        raise InputError(f'Cannot write a result as "{path.name}". End the name in .json or .csv, or name a folder.')


def sheet_rows(sheet: ResultTable) -> list[Sequence[Cell]]:
    columns = [list(map(as_cell, field.plain())) for field in sheet.fields]
    return [list(sheet), *zip(*columns, strict=True)]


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
