"""Starts the window, and ends the process cleanly."""

import gc
import os
import sys
from types import TracebackType

from PySide6.QtCore import QEvent, QLocale, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from rtpdesk.gui import dialogs
from rtpdesk.gui.window import MainWindow
from rtpdesk.log import log_fault
from rtpdesk.model.formatting import use_marks
from rtpdesk.version import VERSION


class _Application(QApplication):
    file_opened = Signal(str)

    def event(self, event: QEvent) -> bool:
        """macOS names a double-clicked file in an event, and not among the arguments."""
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


def application() -> _Application:
    app = _Application(sys.argv[:1])
    app.setApplicationName("rtpdesk")
    app.setApplicationVersion(VERSION)
    app.setStyle("Fusion")
    if (locale := QLocale()).decimalPoint() in (".", ","):
        use_marks(locale.decimalPoint(), locale.groupSeparator())
    share_interpreter(app)
    return app


def run_window(source: str | None) -> int:
    app = application()
    sys.excepthook = report_fault
    window = MainWindow()
    app.file_opened.connect(window.filing.open)
    window.show()
    QTimer.singleShot(0, lambda: window.begin(source))
    status = app.exec()
    if not window.runs.finish(seconds=1.0):
        os._exit(status)  # Python would wait for a solver that cannot be interrupted. Nothing is left to save.
    return status


def share_interpreter(app: QApplication) -> None:
    """Lets the window and the workers run side by side."""
    # Painting a table takes the GIL thousands of times, and would wait 5 ms for it each time.
    sys.setswitchinterval(0.0002)
    # A collection that starts in a worker would destroy Qt objects there, which crashes.
    gc.disable()
    gc.freeze()
    timer = QTimer(app, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    due = [
        generation
        for generation, (count, most) in enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True))
        if count > most
    ]
    if due:
        gc.collect(due[-1])


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """A fault in drawing comes again while its dialog is up, and is then only logged."""
    text = f"{log_fault(error)}\n\nYour project is still open, and can be saved."
    sys.excepthook = lambda kind, error, trace: log_fault(error)
    try:
        dialogs.tell(QApplication.activeWindow(), "Something went wrong", text)
    finally:
        sys.excepthook = report_fault
