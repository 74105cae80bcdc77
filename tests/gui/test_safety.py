"""Work is not lost to a crash, a fault of the program's own, or someone else's save."""

import subprocess
import sys
from dataclasses import replace

import pytest

import rtpdesk
from rtpdesk.gui import dialogs, filing, recovery
from rtpdesk.gui.app import report_fault
from rtpdesk.gui.window import MainWindow
from rtpdesk.model.edits import set_cells
from rtpdesk.studies.registry import STUDIES
from rtpdesk.system import user_folder

EDITS_AND_WAITS = """
import sys
from PySide6.QtCore import QSettings
from rtpdesk.gui import app, recovery, window
from rtpdesk.model.edits import set_cells

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
recovery.EVERY_MS = 50
application, shown = app.application(), window.MainWindow()
shown.filing.open(sys.argv[1])
shown.document.apply("edit", set_cells(shown.document.project, "units", {"energy_cost": {4: 0.7}}))
application.exec()
"""
CLOSES_WHILE_SOLVING = """
import sys
from PySide6.QtCore import QSettings, QTimer
from rtpdesk.gui import app, window

def begin(self, source):
    self.filing.open(source)
    QTimer.singleShot(int(sys.argv[2]), self.close)

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
window.MainWindow.begin = begin
sys.exit(app.run_window("example:utility-network"))
"""


def copies():
    return list(user_folder("state").glob("recovery/*.rtpdesk"))


def change_cost(window, cost=0.7):
    window.document.apply("edit", set_cells(window.document.project, "units", {"energy_cost": {4: cost}}))


def last_cost(source):
    return (source if isinstance(source, rtpdesk.Project) else rtpdesk.load(source))["units"]["energy_cost"][4]


@pytest.fixture
def saved(tmp_path):
    project = rtpdesk.load("example:smith")
    rtpdesk.save(project, path := tmp_path / "plan.rtpdesk", [rtpdesk.run(project, "rtp")])
    return path


@pytest.fixture
def killed(saved, qtbot, tmp_path):
    with subprocess.Popen([sys.executable, "-c", EDITS_AND_WAITS, saved, tmp_path]) as child:
        try:
            qtbot.waitUntil(lambda: bool(copies()), timeout=60_000)
        finally:
            child.kill()
    return saved


def test_work_comes_back_after_a_kill(killed, window, monkeypatch, qtbot):
    monkeypatch.setattr(dialogs, "pick", lambda *_, **__: recovery.RECOVER)
    window.begin(None)
    assert (last_cost(window.document.project), last_cost(killed)) == (0.7, 0.53)
    assert window.isWindowModified()
    assert "rtp" in window.document.results
    assert copies(), "a second crash must not lose it"
    assert window.filing.save()
    assert last_cost(killed) == 0.7
    qtbot.waitUntil(lambda: not copies())


def test_a_copy_waits_until_it_is_discarded(killed, window, monkeypatch):
    for answer, left in ((None, 1), (recovery.DISCARD, 0)):
        monkeypatch.setattr(dialogs, "pick", lambda *_, answer=answer, **__: answer)
        window.begin(None)
        assert len(copies()) == left


def test_a_living_windows_copy_is_not_offered_and_goes_when_it_closes(smith, qtbot, monkeypatch):
    change_cost(smith)
    smith.recovery.keep()
    qtbot.waitUntil(lambda: bool(copies()))
    monkeypatch.setattr(dialogs, "pick", lambda *_, **__: recovery.RECOVER)
    qtbot.addWidget(other := MainWindow())
    assert not other.recovery.offer()
    assert smith.close()
    assert not copies()


def test_a_copy_that_cannot_be_kept_is_reported(smith, qtbot):
    user_folder("state").write_text("a file where the folder should be")
    change_cost(smith)
    smith.recovery.keep()
    qtbot.waitUntil(lambda: "save often" in smith.statusBar().currentMessage())


@pytest.mark.parametrize(
    ("answer", "theirs", "copy"), [(None, 9, None), (filing.REPLACE, 0.7, None), (filing.SAVE_APART, 9, 0.7)]
)
def test_someone_elses_save_is_asked_about(window, saved, monkeypatch, answer, theirs, copy):
    window.filing.open(saved)
    change_cost(window)
    rtpdesk.save(set_cells(rtpdesk.load(saved), "units", {"energy_cost": {4: 9.0}}), saved)
    monkeypatch.setattr(dialogs, "pick", lambda *_: answer)
    monkeypatch.setattr(dialogs, "choose_target", lambda *_: saved.with_stem("mine"))
    assert window.filing.save() == (answer is not None)
    assert last_cost(saved) == theirs
    assert (last_cost(saved.with_stem("mine")) if saved.with_stem("mine").exists() else None) == copy


def test_ones_own_saves_are_not_asked_about(window, saved, monkeypatch):
    window.filing.open(saved)
    monkeypatch.setattr(dialogs, "pick", lambda *_: None)
    for cost in (0.6, 0.8):
        change_cost(window, cost)
        assert window.filing.save()
    assert last_cost(saved) == 0.8


def test_a_fault_in_the_window_is_told_plainly_and_logged(smith, messages, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", report_fault)
    smith.navigation.page_chosen.connect(lambda _: 1 / 0)
    smith.navigation.select("units")
    assert "still open" in messages[0]
    assert "Traceback" not in messages[0]
    assert "1 / 0" in (user_folder("state") / "faults.log").read_text()
    assert smith.document.project["units"].size == 5


def test_a_fault_in_a_study_is_told_plainly_and_logged(smith, settle):
    smith.runs.start(replace(STUDIES["rtp"], solve=lambda *_: 1 / 0))
    assert "faults.log" in settle().banner.message.text()
    assert "1 / 0" in (user_folder("state") / "faults.log").read_text()


@pytest.mark.parametrize("after_ms", [50, 2500])
def test_closing_during_a_solve_is_clean(tmp_path, after_ms):
    command = [sys.executable, "-c", CLOSES_WHILE_SOLVING, tmp_path, str(after_ms)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 0
    assert "Traceback" not in ended.stderr
    assert not list(user_folder("state").rglob("*.*"))
