"""The .rtpdesk file: one zip of a JSON manifest, a CSV file for each table, and the results."""

import csv
import dataclasses
import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rtpdesk.files import stored_results
from rtpdesk.files.contents import Contents
from rtpdesk.files.disk import read_bytes, write_bytes
from rtpdesk.files.limits import require_size, require_unpacked_size
from rtpdesk.files.numbers import plain_floats
from rtpdesk.model.changes import KINDS, Change, Kind
from rtpdesk.model.columns import Cell, Column, Number
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table
from rtpdesk.studies.result import Result
from rtpdesk.version import VERSION

SUFFIX = ".rtpdesk"
FORMAT_VERSION = 1

_MANIFEST = "manifest.json"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, csv.Error, EOFError, OSError, RuntimeError, MemoryError),
    *(LookupError, ValueError, TypeError, AttributeError, OverflowError),
)


def write_project(project: Project, results: Mapping[str, Result], path: Path) -> None:
    entries = {f"tables/{name}.csv": _table_csv(table) for name, table in project.tables.items()}

    def store(array: bytes) -> str:
        name = f"arrays/{hashlib.sha256(array).hexdigest()[:20]}.npy"
        entries[name] = array
        return name

    for study, result in results.items():
        entries[f"results/{study}.json"] = json.dumps(stored_results.encode(result, store)).encode()
    manifest = {
        "format_version": FORMAT_VERSION,
        "written_by": f"rtpdesk {VERSION}",
        "title": project.title,
        "description": project.description,
        "currency": project.currency,
        "settings": project.settings,
        "scenarios": {name: list(map(dataclasses.astuple, changes)) for name, changes in project.scenarios.items()},
        "tables": {name: table.size for name, table in project.tables.items()},
        "results": list(results),
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in {_MANIFEST: json.dumps(manifest, indent=1).encode(), **entries}.items():
            archive.writestr(name, content)
        # Never write what could not be opened again.
        require_unpacked_size(path.name, archive)
    require_size(path.name, packed.tell())
    write_bytes(path, packed.getvalue())


def read_project(path: Path) -> Contents:
    content = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_unpacked_size(path.name, archive)
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format_version"] > FORMAT_VERSION:
                raise InputError(
                    f'"{path.name}" was saved by a newer version ({manifest.get("written_by")}) than this one '
                    f"({VERSION}). Install that version to open it."
                )
            return Contents(_project(archive, manifest), *_results(archive, manifest["results"]))
    except _DAMAGE:
        raise InputError(f'"{path.name}" is damaged, or is not an rtpdesk project. Open an earlier copy.') from None


def _project(archive: zipfile.ZipFile, manifest: Any) -> Project:
    settings = {
        study: {key: _cell(cell) for key, cell in cells.items()} for study, cells in manifest["settings"].items()
    }
    title, description, currency = (str(manifest[name]) for name in ("title", "description", "currency"))
    project = Project({}, settings, title, description, currency)
    scenarios = {
        name: tuple(_change(*each) for each in changes) for name, changes in manifest.get("scenarios", {}).items()
    }
    return dataclasses.replace(project, scenarios=scenarios).with_tables(
        *(_read_table(name, size, archive.read(f"tables/{name}.csv")) for name, size in manifest["tables"].items())
    )


def _results(archive: zipfile.ZipFile, studies: list[str]) -> tuple[dict[str, Result], tuple[str, ...]]:
    """A result can be made again, so a damaged one does not keep the project shut."""
    results, lost = {}, []
    for study in studies:
        try:
            result = stored_results.decode(json.loads(archive.read(f"results/{study}.json")), archive.read)
            results[result.study] = result
        except _DAMAGE:
            lost.append(f"The saved result of {study} is damaged. Run the study again.")
    return results, tuple(lost)


def _change(kind: Kind, table: str, row: str, column: str, value: Any) -> Change:
    if kind not in KINDS or (kind != "setting" and table not in TABLES):
        raise ValueError("not a change")
    return Change(kind, table, str(row), str(column), None if value is None else _cell(value))


def _cell(value: Any) -> Cell:
    return value if isinstance(value, bool | str) else float(value)


def _table_csv(table: Table) -> bytes:
    names, text = [name for name, _ in table.content], io.StringIO()
    csv.writer(text).writerows([names, *zip(*map(table.texts, names), strict=True)])
    return text.getvalue().encode(errors="surrogatepass")


def _read_table(name: str, size: int, content: bytes) -> Table:
    spec = TABLES[name]
    names, *rows = csv.reader(io.StringIO(content.decode(errors="surrogatepass"), newline=""))
    if not isinstance(size, int) or size < 0 or (names and len(rows) != size):
        raise ValueError("rows are missing")
    texts = zip(*rows, strict=True) if rows else [()] * len(names)
    return Table(name, size, {key: _cells(spec.column(key), cells) for key, cells in zip(names, texts, strict=True)})


def _cells(column: Column, texts: tuple[str, ...]) -> tuple[Cell, ...]:
    plain = plain_floats(texts, ".") if isinstance(column.kind, Number) else None
    return plain or tuple(map(column.kind.parse, texts))
