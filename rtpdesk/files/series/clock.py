"""From the local clock to time that runs evenly, through the hour skipped in spring and the one repeated in autumn."""

import datetime
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from rtpdesk.arrays import Ints
from rtpdesk.files.series.stamps import DAY, date_of

# Files seldom name their zone. Between them these cover the dates on which clocks change.
_ZONES = (
    "America/New_York",
    "Europe/Berlin",
    "Australia/Sydney",
    "Pacific/Auckland",
    "America/Santiago",
    "America/Mexico_City",
    "Asia/Jerusalem",
)


@cache
def clock_changes(day: int) -> set[int]:
    """The minutes that a clock somewhere moves on that day: 60 in spring, -60 in autumn."""
    noon = datetime.datetime.combine(date_of(day * DAY), datetime.time(12))
    moves = (zone.utcoffset(noon) - zone.utcoffset(noon - datetime.timedelta(days=1)) for zone in map(ZoneInfo, _ZONES))  # type: ignore[operator]
    return {round(move.total_seconds() / 60) for move in moves} - {0}


def even_time(local: Ints, length: Ints) -> Ints:
    """For rows in the order of the file. What is still missing or repeated afterwards is a true gap or duplicate."""
    order = np.argsort(local, kind="stable")
    start, end = local[order], (local + length)[order]
    even, again = start.copy(), np.append(False, start[1:] == start[:-1])
    for day in np.unique(start[again] // DAY).tolist():
        repeats = np.flatnonzero(again & (start // DAY == day) & (start % DAY < 240))
        if (
            repeats.size
            and -60 in clock_changes(day)
            and end[repeats[-1]] - start[repeats[0]] == 60 == (end - start)[repeats].sum()
        ):
            even[repeats] += 60
            even[repeats[-1] + 1 :] += 60
    for at in np.flatnonzero(start[1:] - end[:-1] == 60).tolist():
        if (end[at] % DAY < 240 or end[at] % DAY == DAY - 60) and 60 in clock_changes(int(end[at]) // DAY):
            even[at + 1 :] -= 60
    return even[np.argsort(order)]
