"""The bounds on a minimisation so far, and whether to go on."""

import math
import time
from typing import Literal, TypeAlias

from rtpdesk.solvers.progress import Progress

Ending: TypeAlias = Literal["optimal", "feasible", "time_limit", "stopped"]


class Bracket:
    """The time limit ends a search only once there is an answer to give; Stop ends it at once."""

    def __init__(self, progress: Progress, gap: float, time_limit: float = math.inf) -> None:
        self.progress, self.gap = progress, gap
        self.lower, self.upper = -math.inf, math.inf
        self.history: list[tuple[float, float]] = []
        self._deadline = time.monotonic() + time_limit

    @classmethod
    def unstoppable(cls) -> "Bracket":
        return cls(Progress(), 0.0)

    def afresh(self) -> "Bracket":
        """For another attempt at the same problem, by the same deadline."""
        return Bracket(self.progress, self.gap, self._deadline - time.monotonic())

    def inner(self, gap: float) -> "Bracket":
        """For a search within this one, which obeys Stop but has its own bounds and reports nothing."""
        return Bracket(self.progress.silenced(), gap)

    def record(self, lower: float = -math.inf, upper: float = math.inf) -> None:
        self.upper = min(self.upper, float(upper))
        self.lower = min(max(self.lower, float(lower)), self.upper)
        if self.history[-1:] != [(self.lower, self.upper)]:
            self.history.append((self.lower, self.upper))
            self.progress.bounds(self.lower, self.upper)
            self.progress.advance(self._fraction_done())

    @property
    def closed(self) -> bool:
        return math.isfinite(self.upper) and self.upper - self.lower <= self.gap * abs(self.upper)

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self._deadline

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0) if math.isfinite(self.upper) else math.inf

    @property
    def interrupted(self) -> bool:
        return self.progress.stopping or (math.isfinite(self.upper) and self.out_of_time)

    def ending(self) -> Ending:
        """For a search that has returned, which it does only when finished or interrupted."""
        if self.closed or not self.interrupted:
            return "optimal"
        return "stopped" if self.progress.stopping else "time_limit"

    def _fraction_done(self) -> float:
        """Each round gains digits at about the same rate, so count digits."""
        if self.closed:
            return 1.0
        width = (self.upper - self.lower) / abs(self.upper) if self.upper else math.inf
        return math.log(width) / math.log(max(self.gap, 1e-12)) if 1e-12 < width < 1 else 0.0
