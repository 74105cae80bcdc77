"""Starts the window, and ends the process cleanly."""

import sys
from types import TracebackType
from typing import NoReturn

from PySide6.QtCore import QEvent, QLocale, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from rtpdesk.gui import dialogs
from rtpdesk.gui.interpreter import share_interpreter
from rtpdesk.gui.window import MainWindow
from rtpdesk.log import log_fault
from rtpdesk.model.formatting import use_marks
from rtpdesk.system import leave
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


def run_window(source: str | None) -> NoReturn:
    app = application()
    sys.excepthook = report_fault
    window = MainWindow()
    app.file_opened.connect(window.filing.open)
    window.show()
    QTimer.singleShot(0, lambda: window.begin(source))
    status = app.exec()
    window.runs.finish(seconds=1.0)
    leave(status)


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """A fault in drawing comes again while its dialog is up, and is then only logged."""
    text = f"{log_fault(error)}\n\nYour project is still open, and can be saved."
    sys.excepthook = lambda kind, error, trace: log_fault(error)
    try:
        dialogs.tell(QApplication.activeWindow(), "Something went wrong", text)
    finally:
        sys.excepthook = report_fault
