"""Many one-dimensional searches at once."""

from collections.abc import Callable

import numpy as np

from rtpdesk.arrays import Flags, Floats


def bisect(reached: Callable[[Floats], Flags], low: Floats, high: Floats, rounds: int = 64) -> tuple[Floats, Floats]:
    """Narrows each interval round the point from which `reached` holds."""
    for _ in range(rounds):
        middle = (low + high) / 2
        holds = reached(middle)
        low, high = np.where(holds, low, middle), np.where(holds, middle, high)
    return low, high
