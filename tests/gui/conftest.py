import gc

import pytest
from PySide6.QtCore import QSettings

from rtpdesk.gui import dialogs
from rtpdesk.gui.window import MainWindow


class Messages(list):
    """Stands in for the message boxes, and gives `answer` to each."""

    answer = dialogs.Button.Discard

    def __call__(self, parent, title, text, buttons, default):
        self.append(text)
        return self.answer


@pytest.fixture
def messages(monkeypatch):
    monkeypatch.setattr(dialogs, "ask", said := Messages())
    return said


@pytest.fixture
def window(qtbot, tmp_path, messages):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    gc.disable()  # As in the program: Qt's objects must not be collected in a worker.
    qtbot.addWidget(made := MainWindow())
    made.resize(1366, 740)
    made.show()
    made.activateWindow()
    qtbot.waitActive(made)
    yield made
    made.recovery.close()
    assert made.runs.finish(seconds=20)
    gc.enable()


@pytest.fixture
def settle(qtbot, window):
    """Waits for the runs to end and the charts to be drawn."""

    def wait():
        qtbot.waitUntil(lambda: not window.runs.active, timeout=60_000)
        if hasattr(page := window.pages.page, "results"):
            qtbot.waitUntil(lambda: not page.results.charts.drawing, timeout=20_000)
        return page

    return wait


@pytest.fixture
def smith(window, settle):
    window.filing.open("example:smith")
    settle()
    return window
