"""Works out which columns of a file tell the time, and when each row begins."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Ints
from rtpdesk.files.grid import Raw
from rtpdesk.files.headers import loose
from rtpdesk.files.layout import Layout
from rtpdesk.files.series.clock import even_time
from rtpdesk.files.series.stamps import DAY, UNKNOWN, Stamps, kind_of, read_stamps
from rtpdesk.model.columns import cell_text
from rtpdesk.model.faults import InputError

_ENDING = re.compile(r"end(ing|e)?(?![a-z])|hourend|(?<![a-z])(he|bis|fin|to|até|hasta|fine)(?![a-z])", re.IGNORECASE)
_UTC = re.compile(r"utc(?![+-])|gmt(?![+-])", re.IGNORECASE)
_PERIOD = re.compile(r"period|hour|interval|stunde|heure|hora|^(he|hr|ora|uur|sp)$|^hr|(hr|he)$")
_DATE_PARTS = (
    ("year", "jahr", "année", "año", "ano"),
    ("month", "monat", "mois", "mes", "mês"),
    ("day", "tag", "jour", "día", "dia"),
)


@dataclass(frozen=True, eq=False)
class Times:
    """By row, in minutes."""

    local: Ints
    even: Ints
    length: Ints
    about: str


def time_columns(layout: Layout) -> dict[str, int]:
    """By role. A start is preferred to an end, and local time to UTC, since days are local."""
    found: dict[str, int] = {}
    ranked = sorted(
        enumerate(layout.headings), key=lambda each: (bool(_UTC.search(each[1])), bool(_ENDING.search(each[1])))
    )
    for at, heading in ranked:
        sample = [cell_text(cell).strip() for cell in layout.columns[at][:30]]
        kinds = Counter(map(kind_of, sample))
        role = (
            "stamp"
            if kinds["stamp"] > len(sample) / 2
            else next((k for k in ("date", "time") if kinds[k] + kinds["stamp"] > len(sample) / 2), "")
        )
        if not role and sample and all(re.fullmatch(r"\d{1,4}[*xX]?", text) for text in sample):
            parts = (names[0] for names in _DATE_PARTS if loose(heading) in names)
            role = next(parts, "period" if _PERIOD.search(loose(heading)) else "")
            role = "part" if role == "period" and role in found else role
        if role:
            found.setdefault(role, at)
    return found


def read_times(name: str, layout: Layout, rows: Sequence[int], order: str | None, ending: bool | None) -> Times:
    columns, lines = time_columns(layout), [layout.lines[row] for row in rows]

    def texts(role: str) -> list[str]:
        return _texts(layout.columns[columns[role]], rows)

    role: str | None = next((each for each in ("stamp", "date", "day") if each in columns), None)
    if role is None or (role == "day" and not {"year", "month"} <= set(columns)):
        raise InputError(
            f'"{name}" has no column of dates. It needs dates with times, or dates and a column of hours or periods.'
        )
    dates = (
        texts(role)
        if role != "day"
        else list(map("-".join, zip(texts("year"), texts("month"), texts("day"), strict=True)))
    )
    if (
        role == "stamp"
        and {"time", "period"} & set(columns)
        and len({text.partition(" ")[2] for text in dates[:100]}) == 1
    ):
        role, dates = "date", [text.partition(" ")[0] for text in dates]  # Dates that all say midnight.
    if role != "stamp" and "time" not in columns and "period" in columns:
        days = read_stamps(name, dates, lines, order).minutes
        counts = [_counts(name, texts(each), lines) for each in ("period", "part") if each in columns]
        return _from_periods(days, counts)
    if role != "stamp" and "time" in columns:
        role, dates = "time", list(map(" ".join, zip(dates, texts("time"), strict=True)))
    return _from_stamps(name, read_stamps(name, dates, lines, order), layout.headings[columns[role]], ending)


def _texts(cells: Sequence[Raw], rows: Sequence[int]) -> list[str]:
    return [cell.strip() if isinstance(cell := cells[row], str) else cell_text(cell) for row in rows]


def _counts(name: str, texts: list[str], lines: Sequence[int]) -> Ints:
    for line, text in zip(lines, texts, strict=True):
        if not re.fullmatch(r"\d{1,4}[*xX]?", text):
            raise InputError(f'"{name}", row {line}: "{text}" is not the number of an hour or period.')
    return np.array([int(text.rstrip("*xX")) for text in texts])


def _from_periods(days: Ints, counts: list[Ints]) -> Times:
    """Periods count on through a day of 23 or 25 hours. With two columns, the finer counts within the hour."""
    counts = sorted((each - min(each.min(), 1) for each in counts), key=lambda each: -each.max())
    if len(counts) > 1 and counts[0].max() < 25:
        counts[0] = counts[0] * (counts[1].max() + 1) + counts[1]
    step = min((60, 30, 15, 10, 5, 1), key=lambda each: abs(np.log((counts[0].max() + 1) * each / DAY)))
    since = counts[0] * step
    since -= 60 * (np.isin(days, days[since >= DAY]) & (since >= 120))
    length = np.full(len(days), step)
    return Times(days + since, even_time(days + since, length), length, f"numbered periods of {step} minutes")


def _from_stamps(name: str, stamps: Stamps, heading: str, ending: bool | None) -> Times:
    minutes = stamps.minutes
    apart = np.diff(np.unique(minutes))
    step = int(Counter(apart.tolist()).most_common(1)[0][0]) if apart.size else 60
    if 60 % step:
        raise InputError(
            f'"{name}" has a value every {step:,} minutes. It needs one every hour, or in steps that divide an hour.'
        )
    if stamps.length.any():
        ending = False
    elif ending is None:
        fills_days = minutes.min() % DAY == step and minutes.max() % DAY == 0
        ending = bool(_ENDING.search(heading)) or stamps.has_24 or bool(fills_days)
    length = np.where(np.isin(stamps.length, (5, 10, 15, 30, 60)), stamps.length, step)
    local = minutes - length * ending
    if (stamps.offset != UNKNOWN).all():
        even = local - stamps.offset + stamps.offset[0] % 60
    else:
        even = local if _UTC.search(heading) else even_time(local, length)
    return Times(
        local, even, length, f'steps of {step} minutes, "{heading}" marking the {"end" if ending else "start"} of each'
    )
