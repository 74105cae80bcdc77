"""Reads xlsx, xls and ods, and text files under any name."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from rtpdesk.files.delimited import read_delimited
from rtpdesk.files.disk import read_bytes
from rtpdesk.files.grid import Grid, Raw, ReadOptions
from rtpdesk.files.limits import require_unpacked_size, require_values
from rtpdesk.model.faults import InputError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")

_PLACE = re.compile(rb'<c [^>]*?r="([A-Z]+)(\d+)"')
# The reader gives a blank for an error, and for a formula that was never calculated. A blank cost would count as zero.
_UNREADABLE = re.compile(
    rb'<c [^>]*?r="([A-Z]+)(\d+)"(?:[^>]*?t="e"[^>]*>(?:<f.*?>)?<v>([^<]*)'
    rb'|(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def read_grids(path: Path, options: ReadOptions) -> dict[str, Callable[[], Grid]]:
    """By sheet. The content decides the kind, since downloads are often text named .xls."""
    content = read_bytes(path)
    if content.startswith((b"PK", b"\xd0\xcf\x11\xe0")) and b"\x00" in content[:100]:
        return _sheets(path.name, content)
    if re.match(rb"\W{0,4}<(!doctype|html|table|\?xml)", content, re.IGNORECASE):
        raise InputError(f'"{path.name}" is a web page or XML file. Open it in Excel, and save it as a workbook.')
    return {path.stem: partial(read_delimited, path.name, content, options.encoding)}


def _sheets(name: str, content: bytes) -> dict[str, Callable[[], Grid]]:
    from python_calamine import CalamineWorkbook

    def guarded(read: Callable[[], Any]) -> Any:
        try:
            return read()
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException:  # The reader is in Rust, and reports some damage as a panic.
            raise InputError(
                f'"{name}" is damaged, has a password, or is not a workbook. Save it again from Excel.'
            ) from None

    parts = guarded(partial(_sheet_parts, name, content))
    book = guarded(lambda: CalamineWorkbook.from_filelike(io.BytesIO(content)))

    def grid(sheet: str) -> Grid:
        label, xml = f"{name}, sheet {sheet}", parts[sheet]() if sheet in parts else b""
        _require_extent(label, xml)
        rows = [list(map(_raw, row)) for row in book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)]
        require_values(label, sum(map(len, rows)))
        for row, column, text in _unreadable(xml):
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        return Grid(label, rows)

    return {sheet: partial(guarded, partial(grid, sheet)) for sheet in book.sheet_names}


def _sheet_parts(name: str, content: bytes) -> dict[str, Callable[[], bytes]]:
    """Each sheet's XML, for an xlsx file."""
    if not content.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(content))
    require_unpacked_size(name, archive)
    if archive.testzip():  # The reader does not look at checksums, and would pass damage on.
        raise zipfile.BadZipFile
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    targets = {
        each.get("Id"): each.get("Target", "")
        for each in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    ids = {
        sheet.get("name", ""): next(value for key, value in sheet.items() if key.endswith("}id")) for sheet in sheets
    }
    return {sheet: partial(archive.read, "xl/" + targets[each].removeprefix("/xl/")) for sheet, each in ids.items()}


def _require_extent(label: str, xml: bytes) -> None:
    """One stray cell far away would make the reader fill the whole rectangle."""
    if letters := set(re.findall(rb'<c [^>]*?r="([A-Z]+)\d+"[^>]*(?<!/)>', xml)):
        last = _PLACE.match(xml, xml.rfind(b"<c ", 0, max(xml.rfind(b"</v>"), xml.rfind(b"</is>"))))
        require_values(label, (max(map(_column, letters)) + 1) * (int(last[2]) if last else 1))


def _unreadable(xml: bytes) -> Iterator[tuple[int, int, str]]:
    for found in _UNREADABLE.finditer(xml) if b"<f" in xml or b't="e"' in xml else ():
        yield int(found[2]) - 1, _column(found[1]), (found[3] or b"a formula that was never calculated").decode()


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _raw(value: object) -> Raw:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(seconds=30)).isoformat(" ", "minutes")  # Excel's times fall just short.
    if isinstance(value, datetime.timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return float(value) if isinstance(value, int) else str(value)
