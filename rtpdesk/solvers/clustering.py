"""Typical days: which real days stand for the rest, and how their values must be scaled to keep the totals."""

from collections.abc import Callable

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.roots import bisect


def representatives(shapes: Floats, weight: Floats, eligible: Flags, kept: Ints, count: int) -> Ints:
    """For each day, the day that stands for it.

    `kept` days stand for themselves alone; `count` others share the rest.
    """
    from scipy.cluster.hierarchy import cut_tree, linkage

    stands_for = np.arange(len(shapes))
    rest = np.setdiff1d(stands_for, kept)
    if len(rest) <= count:
        return stands_for
    cluster = cut_tree(linkage(shapes[rest], "ward"), n_clusters=[count]).ravel()
    for members in (rest[cluster == each] for each in range(count)):
        distance = ((shapes[members] - np.average(shapes[members], axis=0, weights=weight[members])) ** 2).sum(axis=1)
        stands_for[members] = members[np.lexsort((distance, ~eligible[members]))[0]]
    return stands_for


def rescaled(values: Floats, hours: Floats, free: Flags, total: float, low: float, high: float) -> Floats:
    """Moves the free values, within the range of the original series, until their weighted sum is the total.

    They scale from the lowest value, so that night stays dark; a shift finishes what scaling cannot.
    """

    def fitted(base: Floats, moved: Callable[[Floats], Floats]) -> Floats:
        def trial(by: Floats) -> Floats:
            return np.where(free, np.clip(moved(by), low, high), base)

        if abs(hours @ base - total) <= 1e-12 * (hours @ abs(base)):
            return base
        return trial(bisect(lambda by: np.array([hours @ trial(by) >= total]), -np.ones(1), np.ones(1))[1])

    scaled = fitted(values, lambda by: low + (values - low) * 2.0 ** (8 * by))
    return fitted(scaled, lambda by: scaled + by * (high - low))
