"""How a solve reports on itself, and learns that it should stop."""

import threading


class StoppedError(Exception):
    """The run was stopped before it had an answer."""


class Progress:
    """Ignores the reports. The window and the terminal override them; they may be called from any thread."""

    shows_previews = False

    def __init__(self) -> None:
        self._stop = threading.Event()

    def stage(self, text: str) -> None:
        """A new part of the work begins."""

    def advance(self, fraction: float) -> None:
        """That much of the present stage is done."""

    def bounds(self, lower: float, upper: float) -> None:
        """The answer is now known to lie between these. Either may be infinite."""

    def preview(self, answer: object) -> None:
        """Part of the answer is ready to be shown."""

    def silenced(self) -> "Progress":
        """Stops when this one does, and reports nothing."""
        silent = Progress()
        silent._stop = self._stop
        return silent

    def stop(self) -> None:
        self._stop.set()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def raise_if_stopping(self) -> None:
        if self.stopping:
            raise StoppedError
