"""How the window and the workers share one Python interpreter."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QTimer

# Qt takes the GIL thousands of times a second, and would otherwise wait 5 ms for it each time.
_TURN_SECONDS, _LONG_TURN_SECONDS = 0.0002, 0.004


def share_interpreter(owner: QObject) -> None:
    sys.setswitchinterval(_TURN_SECONDS)
    # A collection that starts in a worker would destroy Qt objects there, which crashes.
    gc.disable()
    gc.freeze()
    timer = QTimer(owner, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


@contextmanager
def workers_waiting() -> Iterator[None]:
    """Keeps the GIL for longer through a burst of small calls from Qt, such as painting a table."""
    before = sys.getswitchinterval()
    sys.setswitchinterval(_LONG_TURN_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(before)


def give_way() -> None:
    """Lets the window go first when every core is busy. Only on Linux does it apply to the calling thread alone."""
    if sys.platform == "linux":
        os.nice(10)


def _collect() -> None:
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    if due := [generation for generation, (count, most) in enumerate(counts) if count > most]:
        gc.collect(due[-1])
