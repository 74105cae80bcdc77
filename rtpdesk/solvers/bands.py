"""Parts the 24 hours of a day into runs of similar price."""

import numpy as np

from rtpdesk.arrays import Floats


def contiguous_bands(price: Floats, weight: Floats, count: int) -> list[set[int]]:
    """The runs, round midnight if need be, with the least weighted variance within them."""
    best: tuple[float, list[set[int]]] = (np.inf, [])
    for first in range(24):
        w, p = np.roll(weight, -first) + 1e-9, np.roll(price, -first)
        total, moment = (np.append(0, np.cumsum(each)) for each in (w, w * p))
        spread = total - total[:, None]
        loss = np.divide(
            -((moment - moment[:, None]) ** 2), spread, out=np.full(spread.shape, np.inf), where=spread > 0
        )
        least, before = loss[0], []
        for _ in range(count - 1):
            before.append((least[:, None] + loss).argmin(axis=0))
            least = (least[:, None] + loss).min(axis=0)
        cuts = [24]
        for each in reversed(before):
            cuts.insert(0, int(each[cuts[0]]))
        if least[24] < best[0]:
            best = (
                float(least[24]),
                [{(first + at) % 24 for at in range(a, b)} for a, b in zip([0, *cuts], cuts, strict=False)],
            )
    return best[1]
