"""The staircase of greatest area under an availability curve: Tan and Varaiya (1990), section 4.5."""

import numpy as np

from rtpdesk.arrays import Floats, Ints


def best_staircases(mw: Floats, reliability: Floats, most_steps: int) -> list[Ints]:
    """The best levels for 1, 2, ... steps, the first always being level 0. There are fewer where the levels run out."""
    area, before = np.full(len(mw), -np.inf), list[Ints]()
    area[0] = mw[0] * reliability[0]
    staircases = [np.zeros(1, dtype=int)]
    for _ in range(most_steps - 1):
        area, previous = _one_step_more(area, mw, reliability)
        before.append(previous)
        levels = [int(area.argmax())]
        for each in reversed(before):
            levels.append(int(each[levels[-1]]))
        staircases.append(np.unique(levels))
    return staircases


def _one_step_more(area: Floats, mw: Floats, reliability: Floats) -> tuple[Floats, Ints]:
    """For each level as the last step, the best step before it.

    That step never falls as the level rises. So solving the middle level of a range splits the candidates in two, and
    all the ranges of one depth are solved together.
    """
    best, previous = np.empty(len(mw)), np.zeros(len(mw), dtype=int)
    first, last, low, high = (np.array([each]) for each in (0, len(mw) - 1, 0, len(mw) - 1))
    while first.size:
        middle = (first + last) // 2
        counts = np.minimum(high, middle) - low + 1
        starts = np.cumsum(counts) - counts
        candidates = np.arange(counts.sum()) + np.repeat(low - starts, counts)
        level = np.repeat(middle, counts)
        values = area[candidates] + (mw[level] - mw[candidates]) * reliability[level]
        best[middle] = np.maximum.reduceat(values, starts)
        previous[middle] = chosen = np.minimum.reduceat(np.where(values == best[level], candidates, len(mw)), starts)
        halves = (
            np.append(first, middle + 1),
            np.append(middle - 1, last),
            np.append(low, chosen),
            np.append(chosen, high),
        )
        first, last, low, high = (each[halves[0] <= halves[1]] for each in halves)
    return best, previous
