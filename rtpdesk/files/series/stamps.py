"""Dates and times as they are written, in minutes on the local clock."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rtpdesk.arrays import Ints
from rtpdesk.model.faults import InputError

DAY = 1440
UNKNOWN = -99999

_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d\d?[-/. ]*[^\W\d]{3,9}[-/. "
    r"]*(?:\d{4}|\d\d)|[^\W\d]{3,9}\.? \d\d?,? \d{4}|(?:19|20)\d{6}"
)
_STAMP = re.compile(rf"(?:[^\W\d]{{2,9}},? )??({_DATE})(?:(?:,? +|T|:)(.*))?")
_CLOCK = r"(\d\d?)(?:[:.h](\d\d)(?::\d\d(?:\.\d+)?)?)?\s*([ap])?(?:(?<=[ap])\.?m\.?)?"
_TIME = re.compile(
    rf"{_CLOCK}\s*(\(?[a-z]{{1,4}}\)?|\*)?\s*([+-]\d\d:?\d\d(?=$| "
    rf"))?(?:\s*(?:-|\u2013|to)\s*(?:(?:{_DATE})[ T]+)?{_CLOCK}.*)?",
    re.IGNORECASE,
)
_SHORT_RANGE = re.compile(r"(\d\d?:\d\d)-(\d\d?:\d\d)")
# fmt: off
_MONTHS = ("jan ene gen", "feb fév fev", "mar mär mrz mrt", "apr avr abr", "may mai mag mei", "jun juin giu",
           "jul juil lug", "aug aoû ago", "sep set", "oct okt ott out", "nov", "dec dez déc dic")
# fmt: on


@dataclass(frozen=True, eq=False)
class Stamps:
    minutes: Ints
    length: Ints
    """Of a range; 0 where none is written."""
    offset: Ints
    """From UTC; UNKNOWN where none is written."""
    has_24: bool


def kind_of(text: str) -> str:
    """'stamp', 'date', 'time', or empty."""
    if found := _STAMP.fullmatch(text):
        return "date" if not found[2] else "stamp" if _time(found[2]) else ""
    return "time" if re.search(r":|\d\s*[ap]m", text, re.IGNORECASE) and _time(text) else ""


def read_stamps(name: str, texts: Sequence[str], lines: Sequence[int], order: str | None) -> Stamps:
    """`order` is 'day-first' or 'month-first', if the user has said."""
    parts = [found.groups() if (found := _STAMP.fullmatch(text)) else (None, None) for text in texts]
    clocks = {time for _, time in parts}
    # 04:00-05:00 is a range if the second time varies, and an offset from UTC if it hardly does.
    ranges = len({found[2] for time in clocks if (found := _SHORT_RANGE.fullmatch(time or ""))}) > 2
    times = {text: _time(_SHORT_RANGE.sub(r"\1 - \2", text) if ranges and text else text or "0:00") for text in clocks}
    days = _days(name, list(dict.fromkeys(date for date, _ in parts if date)), order)
    for line, text, (date, time) in zip(lines, texts, parts, strict=True):
        if date is None or days[date] is None or times[time] is None:
            raise InputError(f'"{name}", row {line}: "{text}" is not a date and time that can be read.')
    clock = np.array([times[time] for _, time in parts])
    minutes = DAY * np.array([days[date or ""] for date, _ in parts]) + clock[:, 0]
    return Stamps(minutes, clock[:, 1], clock[:, 2], bool((clock[:, 0] >= DAY).any()))


def date_of(minutes: int) -> datetime.date:
    return datetime.date.fromordinal(minutes // DAY)


def written(minutes: int) -> str:
    return f"{date_of(minutes)} {minutes % DAY // 60:02}:{minutes % 60:02}"


@lru_cache(4096)
def _time(text: str) -> tuple[int, int, int] | None:
    """Minutes from midnight, the length of a range, and the offset from UTC."""
    found = _TIME.fullmatch(text.strip())
    if found is None or (start := _minutes(*found.group(1, 2, 3))) is None:
        return None
    end, zone = _minutes(*found.group(6, 7, 8)) if found[6] else None, (found[5] or "").replace(":", "")
    offset = 0 if (found[4] or "").strip("()").upper() in ("Z", "UTC", "GMT") else UNKNOWN
    if zone:
        offset = (-1 if zone[0] == "-" else 1) * (60 * int(zone[1:3]) + int(zone[3:]))
    return start, 0 if end is None else (end - start) % DAY, offset


def _minutes(hour: str, minute: str | None, half: str | None) -> int | None:
    hours = int(hour) if half is None else int(hour) % 12 + 12 * (half.lower() == "p")
    total = 60 * hours + int(minute or 0)
    return total if total <= DAY and int(minute or 0) < 60 else None


def _days(name: str, texts: list[str], order: str | None) -> dict[str, int | None]:
    readings = {
        each: {text: _day(text, each == "day-first") for text in texts} for each in ("day-first", "month-first")
    }
    if order is not None or readings["day-first"] == readings["month-first"]:
        return readings[order or "day-first"]
    valid = {each: sum(day is not None for day in days.values()) for each, days in readings.items()}
    if valid["day-first"] != valid["month-first"]:
        return readings[max(valid, key=valid.__getitem__)]
    example = next(text for text in texts if readings["day-first"][text] != readings["month-first"][text])
    raise InputError(
        f'"{name}": the date "{example}" can be read in two ways, and no other date settles it. '
        "Choose the order of dates (--dates day-first or --dates month-first)."
    )


def _day(text: str, day_first: bool) -> int | None:
    fields = [text[:4], text[4:6], text[6:]] if text.isdecimal() else re.findall(r"\d+|[^\W\d]+", text.lower())
    if words := [each for each in fields if not each.isdecimal()]:
        day, year = (int(each) for each in fields if each.isdecimal())
        month = next((at for at, names in enumerate(_MONTHS, 1) if words[0].startswith(tuple(names.split()))), 0)
    elif len(fields[0]) == 4:
        year, month, day = map(int, fields)
    else:
        day, month, year = map(int, fields)
        if not day_first and "." not in text:  # Dates with full stops put the day first everywhere.
            day, month = month, day
    try:
        return datetime.date(year if year > 99 else year + (2000 if year < 70 else 1900), month, day).toordinal()
    except ValueError:
        return None
