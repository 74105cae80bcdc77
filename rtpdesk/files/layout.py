"""Finds the table within a grid: its heading row below any titles, and its rows without blanks and footnotes."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

from rtpdesk.files.grid import Grid, Raw, filled, is_blank
from rtpdesk.files.headers import LITERAL
from rtpdesk.files.numbers import read_number
from rtpdesk.files.units import measure
from rtpdesk.model.columns import cell_text
from rtpdesk.model.faults import InputError

_HEADING_WITHIN = 50
_NOTE = re.compile(r"[#*©†]|(notes?|sources?|generated|exported|printed|end of|page \d)\b|\(?\d+ rows", re.IGNORECASE)
_TOTAL = re.compile(r"(grand )?totals?:?|sum|summe|gesamt", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Layout:
    headings: list[str]
    columns: list[tuple[Raw, ...]]
    lines: list[int]
    """Each row's number in the file, from 1."""
    notes: list[str]


def find_layout(grid: Grid, is_known: Callable[[str], bool]) -> Layout:
    """The heading row is the one with most known headings, or else the first as wide as the table."""
    rows = [(line, row) for line, row in enumerate(grid.rows, start=1) if not all(map(is_blank, row))]
    if not rows:
        return Layout([], [], [], [])
    at = _heading_row([row for _, row in rows[:_HEADING_WITHIN]], is_known)
    head, body = rows[at][1], [(line, row) for line, row in rows[at + 1 :] if row != rows[at][1]]
    headings = [_heading(cell_text(cell).strip()) for cell in head]
    if body and all(is_blank(cell) or _unit(cell) for cell in body[0][1]):
        units = map(_unit, body.pop(0)[1])
        headings = [f"{text} ({unit})" if unit else text for text, unit in zip_longest(headings, units, fillvalue="")]
    notes = _drop_notes(grid, body, filled(head))
    for line, row in body:
        if len(row) > len(headings) and filled(row[len(headings) :]):
            raise InputError(
                f'"{grid.name}", row {line}: there are more values than headings, the first extra being '
                f'"{next(cell for cell in row[len(headings) :] if not is_blank(cell))}". Add a heading, or put '
                "quotation marks round any value that holds the separator."
            )
    columns = list(zip_longest(*(row for _, row in body), fillvalue=""))
    columns += [("",) * len(body)] * (len(headings) - len(columns))
    kept = [index for index, text in enumerate(headings) if text or not all(map(is_blank, columns[index]))]
    names = [headings[index] or f"column {index + 1}" for index in kept]
    return Layout(names, [columns[index] for index in kept], [line for line, _ in body], notes)


def _heading(text: str) -> str:
    return text if text.startswith(LITERAL) else " ".join(text.split())


def _heading_row(rows: list[list[Raw]], is_known: Callable[[str], bool]) -> int:
    usual = Counter(map(filled, rows)).most_common(1)[0][0]

    def rank(index: int) -> tuple[bool, int]:
        known = sum(isinstance(cell, str) and is_known(cell) for cell in rows[index])
        return filled(rows[index]) >= usual or known > 1, known

    return max(range(len(rows)), key=rank)


def _unit(cell: Raw) -> str:
    text = cell_text(cell).strip(" ()[]")
    return text if measure(text) else ""


def _drop_notes(grid: Grid, body: list[tuple[int, list[Raw]]], width: int) -> list[str]:
    """Removes comment lines, and footnotes and a total at the end. Says what it removed."""
    dropped = [(line, row) for line, row in body if str(row[0]).startswith("#") and filled(row) == 1 < width]
    if dropped:
        body[:] = [each for each in body if each not in dropped]
    while len(body) > 1 and (_is_footnote(body, width) or _is_total(body)):
        dropped.append(body.pop())
    return [
        f'"{grid.name}", row {line} was left out as a note or total: "{_first(row)[:60]}".'
        for line, row in sorted(dropped)
    ]


def _first(row: list[Raw]) -> str:
    return next(cell_text(cell).strip() for cell in row if not is_blank(cell))


def _is_footnote(body: list[tuple[int, list[Raw]]], width: int) -> bool:
    """Lone text in a wider table, which reads as a note or stands below a blank row."""
    line, row = body[-1]
    if filled(row) > 1 or width == 1:
        return filled(row) < width and bool(_NOTE.match(_first(row))) and all(_number(cell) is None for cell in row)
    last_full = next((at for at, cells in reversed(body) if filled(cells) > 1), line)
    apart = line - last_full > sum(at > last_full for at, _ in body)
    return _number(_first(row)) is None and (apart or bool(_NOTE.match(_first(row))) or len(_first(row).split()) > 4)


def _is_total(body: list[tuple[int, list[Raw]]]) -> bool:
    last = body[-1][1]
    if not _TOTAL.fullmatch(_first(last)):
        return False
    for index, cell in enumerate(last):
        for mark in ".,":
            above = [_number(row[index], mark) or 0.0 for _, row in body[:-1] if index < len(row)]
            if (total := _number(cell, mark)) and math.isclose(total, sum(above), rel_tol=1e-3):
                return True
    return all(_number(cell) is None for cell in last)


def _number(cell: Raw, mark: str = ".") -> float | None:
    return cell if isinstance(cell, float) else read_number(cell, mark)
