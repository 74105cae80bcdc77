"""Drives the real window in this process, with a timer that notes how long it is ever kept waiting."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

from rtpdesk.gui.app import application
from rtpdesk.gui.document import Origin
from rtpdesk.gui.window import MainWindow
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES
from rtpdesk.system import has_display
from tests.benchmarks.timing import present

SHOWS_AND_ENDS = """
import os, time
from rtpdesk.cli import main
from rtpdesk.gui.window import MainWindow
MainWindow.begin = lambda window, source: (window.repaint(), os._exit(0))
main([])
"""


class Driver:
    def __init__(self):
        self.app, self.window = application(), MainWindow()
        self.window.resize(1366, 740)
        self.window.show()
        self._beat, self._longest = time.perf_counter(), 0.0
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._note)
        self._timer.start()
        self.window.begin(None)
        self.idle(4)

    def _note(self):
        now = time.perf_counter()
        self._beat, self._longest = now, max(self._longest, now - self._beat)

    def idle(self, seconds=0.01):
        loop = QEventLoop()
        QTimer.singleShot(round(1000 * seconds), loop.quit)
        loop.exec()

    def settle(self):
        self.idle()
        page = self.window.pages.page
        while self.window.runs.active or (hasattr(page, "results") and page.results.charts.drawing):
            self.idle()

    @contextmanager
    def watching(self, label):
        self.idle()
        start, self._longest = time.perf_counter(), 0.0
        yield
        self.idle()
        print(
            f"  {label}: {time.perf_counter() - start:.2f} s, longest pause {1000 * self._longest:.0f} ms", flush=True
        )

    def open(self, source):
        self.window.document.undo_stack.setClean()
        self.window.filing.open(source)
        self.settle()

    def start(self, study):
        self.window.pages.open_page(study)
        self.idle()
        self.window.run_study()

    def scroll(self, bar):
        for value in np.linspace(0, bar.maximum(), 25):
            bar.setValue(int(value))
            self.idle()


def run(data):
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"XDG_STATE_HOME": folder, "XDG_CONFIG_HOME": folder}
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", SHOWS_AND_ENDS], check=True)
        print(f"  The window appears: {time.perf_counter() - start:.2f} s")
        driver = Driver()
        use(driver, present(data / "data/pglib-uc/ferc/2015-01-01_hw.json"), "market", "units", Path(folder))
        stop(driver, ["market"])
        use(driver, present(data / "cases/rts-year"), "rtp", "profiles", Path(folder))
        stop(driver, ["rtp", "hull", "availability", "tariff", "market", "typical_days"])
        paste(driver)
        driver.open("example:utility")
        stop(driver, ["interruptible", "priority", "options", "compare"])
        driver.window.document.undo_stack.setClean()
        driver.window.close()


def use(driver, source, study, table, folder):
    window = driver.window
    print(f"  {source.stem}")
    with driver.watching("  Importing, then two idle seconds"):
        driver.open(source)
        driver.idle(2)
    with driver.watching("  Solving and drawing, while scrolling a table"):
        driver.start(study)
        driver.idle()
        driver.scroll(window.pages.open_page(table).view.verticalScrollBar())
        window.pages.open_page(study)
        driver.settle()
    with driver.watching("  Scrolling charts and results"):
        results = window.pages.page.results
        driver.scroll(results.charts.verticalScrollBar())
        results.tabs.setCurrentWidget(results.tables)
        driver.scroll(results.tables.view.verticalScrollBar())
        results.tabs.setCurrentWidget(results.charts)
    with driver.watching("  Turning to every page"):
        for name in [*TABLES, *STUDIES, study]:
            window.pages.open_page(name)
            driver.idle(0.03)
    driver.settle()
    with driver.watching("  Editing a cell"):
        model = window.pages.open_page(table).model
        driver.idle(0.03)
        model.setData(model.index(1, 3 if table == "profiles" else 0), "123")
    with driver.watching("  Keeping the recovery copy"):
        window.recovery.keep()
        driver.idle(1.5)
    with driver.watching("  Saving"):
        window.document.origin = Origin("plan", folder / f"{study}.rtpdesk")
        assert window.filing.save()
    with driver.watching("  Opening, with charts drawn"):
        driver.open(window.document.origin.path)


def stop(driver, studies):
    """A new run may begin at once. The old one's thread ends at its next chance."""
    for study in studies:
        driver.start(study)
        driver.idle(1.5)
        start = time.perf_counter()
        driver.window.stop_study()
        driver.idle()
        assert not driver.window.runs.is_busy(study)
        ready = time.perf_counter() - start
        driver.settle()
        print(f"    Stop in {study}: ready in {ready:.2f} s, its thread done in {time.perf_counter() - start:.2f} s")


def paste(driver):
    values = np.random.default_rng(0).uniform(0, 900, (8760, 10)).round(2)
    lines = [[f"new {at}" for at in range(10)], *values.tolist()]
    driver.app.clipboard().setText("\n".join("\t".join(map(str, line)) for line in lines))
    page, stack = driver.window.pages.open_page("profiles"), driver.window.document.undo_stack
    page.view.go_to(0, 0)
    steps = stack.index()
    with driver.watching("  Pasting 8,760 by 10 values"):
        page.view.paste()
    assert stack.index() == steps + 1
    assert page.model.table["new 9"][8759] == values[-1, -1]
