"""What each kind of chart hands to the view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rtpdesk.render.captions import Key


@dataclass(frozen=True)
class Drawing:
    item: Any
    keys: list[Key]
    read_out: Callable[[float, float], list[str]]
    """The lines that describe a point, given in the plot's coordinates."""
    period_at: Callable[[float, float], int] = lambda x, y: -1
