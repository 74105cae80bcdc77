"""The main window, which joins the parts."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QProgressBar

from rtpdesk.files.resources import find_example
from rtpdesk.files.sources import EXAMPLE
from rtpdesk.gui import dialogs
from rtpdesk.gui.document import Document
from rtpdesk.gui.exporting import Exporting
from rtpdesk.gui.filing import Filing
from rtpdesk.gui.manual import Manual
from rtpdesk.gui.menus import Menus
from rtpdesk.gui.navigation import START, Navigation
from rtpdesk.gui.pages import Pages
from rtpdesk.gui.preferences import recall, remember
from rtpdesk.gui.problems import Problems
from rtpdesk.gui.recovery import Recovery
from rtpdesk.gui.runs import Runs
from rtpdesk.gui.style import apply_theme, icon
from rtpdesk.gui.widgets import action, column, label, panel, row
from rtpdesk.model.schema import TABLES
from rtpdesk.render.theme import DARK, LIGHT
from rtpdesk.studies.registry import STUDIES
from rtpdesk.studies.result import Result

THEMES = {"system": "Colours of the &system", "light": "&Light", "dark": "&Dark"}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        _use_theme(recall("theme", "system"))
        self.document = Document(self)
        self.runs = Runs(self.document)
        self.filing = Filing(self, self.document, lambda: self.pages.page.commit_editor())
        self.exporting = Exporting(self, self.document)
        self.recovery = Recovery(self, self.document)
        self.setAcceptDrops(True)
        self.navigation, self.problems = Navigation(self.document, self.runs), Problems(self.document)
        self.pages = Pages(self.document, self.runs, self.filing, self.navigation)
        self.study = next(iter(STUDIES))
        """The one last looked at, which Run runs."""
        self.menus, self.manual = Menus(self), Manual(self)
        self._add_view_actions()
        body = column(self.pages, self.problems, spacing=0)
        body.setStretch(0, 1)
        self.setCentralWidget(panel(row(self.navigation, body, spacing=0)))
        self._running, self._progress = label(role="muted"), QProgressBar(textVisible=False)
        self._progress.setFixedSize(160, 8)
        self._progress.setAccessibleName("Progress")
        self.statusBar().addPermanentWidget(self._running)
        self.statusBar().addPermanentWidget(self._progress)
        self._connect()
        self.setWindowIcon(icon("rtpdesk"))
        self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)))
        self.restoreGeometry(QByteArray.fromHex(recall("geometry", "").encode()))
        self.pages.open_page(START)
        self._refresh()

    def begin(self, source: str | None) -> None:
        """Recovered work takes the place of what was asked for."""
        if not self.recovery.offer() and source is not None:
            self.filing.open(source)
        self.pages.builder.start()

    def run_study(self) -> None:
        page = self.pages.open_page(self.study)
        assert hasattr(page, "run")
        page.run()

    def stop_study(self) -> None:
        for name in [self.study] if self.runs.is_busy(self.study) else STUDIES:
            self.runs.stop(name)

    def result(self) -> Result:
        return self.document.results[self.study]

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Later, so that the program that the files came from is not kept waiting on a dialog.
        QTimer.singleShot(0, self, partial(self.filing.take, *paths))

    def edit_properties(self) -> None:
        self.document.apply("change project details", dialogs.edit_properties(self, self.document.project))

    def show_help(self, page: str | None = None) -> None:
        self.manual.open_page(page or self.pages.page.manual_page)

    def set_theme(self, name: str) -> None:
        remember("theme", name)
        _use_theme(name)
        shown = self.pages.name
        self.pages.discard([*TABLES, *STUDIES])
        self.pages.open_page(shown)
        self.navigation.refresh()
        self.menus.set_icons()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_discard():
            event.ignore()
            return
        remember("geometry", bytes(self.saveGeometry().toHex().data()).decode())
        self.runs.drop_all()
        self.recovery.close()

    def _add_view_actions(self) -> None:
        group = QActionGroup(self)
        for name, text in THEMES.items():
            choice = group.addAction(action(self, text, partial(self.set_theme, name)))
            choice.setCheckable(True)
            choice.setChecked(name == recall("theme", "system"))
        self.menus.view.addActions(group.actions())
        self.menus.view.addSeparator()
        self.menus.view.addAction(action(self, "Go to the list of &pages", self.navigation.setFocus, "F6"))
        self.menus.view.addAction(action(self, "Go to the p&roblems", self.problems.list.setFocus, "F8"))

    def _connect(self) -> None:
        self.problems.fault_chosen.connect(self.pages.show_fault)
        self.filing.opened.connect(self._opened)
        self.recovery.recovered.connect(partial(self._opened, ""))
        self.recovery.failed.connect(self.statusBar().showMessage)
        self.filing.imported.connect(self.pages.open_page)
        for done in (self.filing.done, self.exporting.done):
            done.connect(lambda text: self.statusBar().showMessage(text, 6000))
        self.runs.progressed.connect(self._show_progress)
        stack = self.document.undo_stack
        for signal in (
            self.document.changed,
            stack.cleanChanged,
            self.runs.changed,
            self.pages.currentChanged,
            self.filing.done,
        ):
            signal.connect(self._refresh)

    def _opened(self, source: str) -> None:
        """An example is solved at once. A project opens on a result if it has one."""
        if source.startswith(EXAMPLE):
            self.study = find_example(source.removeprefix(EXAMPLE)).study
            self.run_study()
        else:
            solved = [name for name in STUDIES if name in self.document.results]
            self.pages.open_page(solved[0] if solved else "units").setFocus()

    def _refresh(self) -> None:
        self.study = self.pages.name if self.pages.name in STUDIES else self.study
        self.setWindowTitle(f"{self.document.name.replace('[*]', '')}[*] - rtpdesk")
        self.setWindowModified(self.document.modified)
        self.menus.refresh()
        self._show_progress()

    def _show_progress(self) -> None:
        run = next(iter(self.runs.active.values()), None)
        self._running.setText("" if run is None else f"{run.study.label}: {run.text.lower()}")
        self._progress.setValue(0 if run is None else round(100 * run.fraction))
        self._progress.setVisible(run is not None)


def _use_theme(name: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = name == "dark" or (name == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    apply_theme(app, DARK if dark else LIGHT)
