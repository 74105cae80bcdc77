"""Delimited text: any common encoding, separator and line end in, plain CSV out."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import cast

from rtpdesk.files.grid import Grid, Raw
from rtpdesk.files.limits import MOST_FILE_BYTES, require_values
from rtpdesk.model.columns import Cell, cell_text, plain_number
from rtpdesk.model.faults import InputError

# On a tie the earlier wins: commas also occur within numbers.
_SEPARATORS = ("\t", ";", "|", ",")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet takes text that starts with one of these for a formula, unless an apostrophe comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "'")

csv.field_size_limit(MOST_FILE_BYTES)


def read_delimited(name: str, content: bytes, encoding: str | None = None) -> Grid:
    text, notes = decode(name, content, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f'"{name}" is not a text file. Save it as CSV or as a workbook.')
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:100_000])
    require_values(name, text.count(separator) + text.count("\n"))
    return Grid(name, split_rows(name, text, separator), separator, notes)


def split_rows(name: str, text: str, separator: str) -> list[list[Raw]]:
    # A last line that survives as a row of its own proves that every quotation mark was closed.
    reader = csv.reader(io.StringIO(f"{text}\n\x1a", newline=""), delimiter=separator, skipinitialspace=True)
    rows = list(reader)
    if rows.pop() != ["\x1a"]:
        raise InputError(f'"{name}", row {len(rows) + 1}: a quotation mark is never closed. Close or remove it.')
    if "'" in text:
        rows = [[unguarded(cell) for cell in row] for row in rows]
    return cast(list[list[Raw]], rows)


def decode(name: str, content: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be inferred."""
    encoding = next((codec for mark, codec in _MARKS if content.startswith(mark)), encoding)
    if encoding is None and content[:200].count(0) > len(content[:200]) / 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), ()
    except LookupError:
        raise InputError(f'"{encoding}" is not an encoding. Examples are utf-8, cp1252 and shift_jis.') from None
    except UnicodeError:
        if encoding:
            raise InputError(f'"{name}" is not valid {encoding} text. Choose another encoding.') from None
    encoding = _likely_encoding(content)
    note = f'"{name}" does not state its encoding, and was read as {encoding}. If names look wrong, set --encoding.'
    return content.decode(encoding, errors="replace"), (note,)


def guarded(cell: Cell) -> str:
    """Text that a spreadsheet will not run as a formula."""
    text = cell_text(cell)
    return (
        f"'{text}"
        if isinstance(cell, str) and text.startswith(_FORMULA_STARTS) and plain_number(text) is None
        else text
    )


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and text[1:2] in _FORMULA_STARTS else text


def delimited_text(rows: Iterable[Iterable[Cell]], separator: str = ",", mark: str = ".") -> str:
    def written(cell: Cell) -> str:
        return cell_text(cell).replace(".", mark) if isinstance(cell, float) else guarded(cell)

    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(written, row) for row in rows)
    return text.getvalue()


def csv_bytes(rows: Iterable[Iterable[Cell]]) -> bytes:
    """Excel needs a byte-order mark to read accents; other programs are spared it where there are none."""
    text = delimited_text(rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _likely_encoding(content: bytes) -> str:
    """Western accents stand alone among plain letters; statistics do badly on a few of them."""
    if not re.search(rb"[\x80-\xff]{3}", content):
        return "cp1252"
    import charset_normalizer

    best = charset_normalizer.from_bytes(content[:1_000_000]).best()
    return "cp1252" if best is None else best.encoding


def _separator(sample: str) -> str:
    def evenness(separator: str) -> int:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True), 200)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0) + widths.total()

    best = max(_SEPARATORS, key=evenness)
    return best if evenness(best) else ","
