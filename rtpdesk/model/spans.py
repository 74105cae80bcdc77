"""Months and hours as a tariff sheet writes them: 'Jun-Sep', '10-5', '7-11, 17-20'."""

import re
from dataclasses import dataclass

from rtpdesk.model.columns import Cell, Text

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_TO = re.compile(r"\s*(?:-|\u2013|\sto\s)\s*")


@dataclass(frozen=True)
class Months(Text):
    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, str) and bool(months_in(cell))

    @property
    def allowed(self) -> str:
        return "months, such as Jun-Sep or 10-5"


@dataclass(frozen=True)
class Hours(Text):
    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, str) and bool(hours_in(cell))

    @property
    def allowed(self) -> str:
        return "clock hours, such as 14-19, 2pm-7pm or 7-11, 22-6"


def months_in(text: str) -> set[int]:
    """From 1. A blank is all of them, and text that cannot be read is none."""
    found: set[int] = set()
    for part in re.split("[,;]", text or "1-12"):
        ends = [_month(each) for each in _TO.split(part.strip())]
        if len(ends) > 2 or 0 in ends:
            return set()
        found |= {(ends[0] + at - 1) % 12 + 1 for at in range((ends[-1] - ends[0]) % 12 + 1)}
    return found


def hours_in(text: str) -> set[int]:
    """The hours that begin within the spans, from 0."""
    found: set[int] = set()
    for part in re.split("[,;]", text or "0-24"):
        ends = [_hour(each) for each in _TO.split(part.strip())]
        if len(ends) != 2 or -1 in ends or ends[0] == ends[1]:
            return set()
        found |= {(ends[0] + at) % 24 for at in range((ends[1] - ends[0]) % 24 or 24)}
    return found


def hours_text(hours: set[int]) -> str:
    starts = sorted(hour for hour in hours if (hour - 1) % 24 not in hours)
    spans = ((start, next(end for end in range(start + 1, 49) if end % 24 not in hours)) for start in starts)
    return ", ".join(f"{start}-{(end - 1) % 24 + 1}" for start, end in spans)


def _month(text: str) -> int:
    if text.isascii() and text.isdecimal():
        return int(text) if int(text) <= 12 else 0
    return MONTHS.index(text[:3].title()) + 1 if text[:3].title() in MONTHS else 0


def _hour(text: str) -> int:
    found = re.fullmatch(r"([0-9]{1,2})(?::00)?\s*(am|pm)?", text.lower())
    if found is None or int(found[1]) > (12 if found[2] else 24):
        return -1
    return int(found[1]) % 12 + 12 * (found[2] == "pm") if found[2] else int(found[1])
