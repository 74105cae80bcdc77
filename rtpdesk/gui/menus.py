"""The menus and the toolbar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from rtpdesk.files.resources import EXAMPLES
from rtpdesk.files.sources import EXAMPLE
from rtpdesk.gui.about import show_about
from rtpdesk.gui.preferences import recent_files
from rtpdesk.gui.scenarios import ScenarioBox
from rtpdesk.gui.style import icon
from rtpdesk.gui.tables.page import TablePage
from rtpdesk.gui.widgets import action, label, without_mnemonic
from rtpdesk.studies.registry import STUDIES

if TYPE_CHECKING:
    from rtpdesk.gui.window import MainWindow

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, stack = window, window.document.undo_stack
        self.open = action(window, "&Open…", window.filing.choose_and_open, Key.Open)
        self.save = action(window, "&Save", window.filing.save, Key.Save)
        self.undo, self.redo = stack.createUndoAction(window, "&Undo"), stack.createRedoAction(window, "&Redo")
        self.undo.setShortcuts(Key.Undo)
        self.redo.setShortcuts(
            list({str(k): k for k in [*QKeySequence.keyBindings(Key.Redo), QKeySequence("Ctrl+Y")]}.values())
        )
        self.run = action(window, "&Run", window.run_study, "F5")
        self.stop = action(window, "&Stop", window.stop_study, "Shift+F5")
        self.export_result = action(
            window, "Export the &result…", lambda: window.exporting.result(window.result()), "Ctrl+E"
        )
        self.report = action(window, "Save a re&port…", lambda: window.exporting.report(window.result()), "Ctrl+P")
        bar = window.menuBar()
        self._add_file_menu(bar.addMenu("&File"))
        self._edit = bar.addMenu("&Edit")
        self._separator = self._edit.addSeparator()
        self._add_study_menu(bar.addMenu("&Study"))
        self.scenarios = ScenarioBox(window, window.document)
        bar.addMenu("S&cenario").addActions(self.scenarios.commands)
        self.view = bar.addMenu("&View")
        self._add_help_menu(bar.addMenu("&Help"))
        self._add_toolbar()

    def refresh(self) -> None:
        window, page = self._window, self._window.pages.page
        for each in self._edit.actions():  # PySide's clear() would invalidate the actions themselves.
            self._edit.removeAction(each)
        self._edit.addActions([self.undo, self.redo, self._separator])
        self._edit.addActions(page.edit_actions if isinstance(page, TablePage) else [])
        self.run.setToolTip(f"Run: {STUDIES[window.study].label} (F5)")
        self.stop.setEnabled(any(map(window.runs.is_busy, STUDIES)))
        for each in (self.report, self.export_result):
            each.setEnabled(window.study in window.document.results)

    def set_icons(self) -> None:
        for name, each in self._tools().items():
            each.setIcon(icon(name))

    def _tools(self) -> dict[str, QAction]:
        return {name: getattr(self, name) for name in ("open", "save", "undo", "redo", "run", "stop", "report")}

    def _add_file_menu(self, menu: QMenu) -> None:
        window, filing = self._window, self._window.filing
        menu.addActions(
            [
                action(window, "&New", filing.new, Key.New),
                self.open,
                action(window, "Open a &folder…", filing.import_folder),
            ]
        )
        recent = menu.addMenu("Open recen&t")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples = menu.addMenu("Open an e&xample")
        examples.addActions([action(window, e.label, partial(filing.open, EXAMPLE + n)) for n, e in EXAMPLES.items()])
        menu.addSeparator()
        menu.addActions([self.save, action(window, "Save &as…", filing.save_as, "Ctrl+Shift+S")])
        menu.addAction(action(window, "Project &details…", window.edit_properties))
        menu.addSeparator()
        menu.addAction(action(window, "&Import a table or time series…", filing.import_file, "Ctrl+I"))
        menu.addAction(action(window, "Save a &blank workbook…", window.exporting.template))
        menu.addSeparator()
        menu.addActions([self.report, self.export_result])
        tables = menu.addMenu("&Export the tables")
        tables.addAction(action(window, "As a &workbook…", window.exporting.workbook))
        tables.addAction(action(window, "As a &folder of CSV files…", window.exporting.folder))
        menu.addSeparator()
        menu.addAction(action(window, "&Quit", window.close, "Ctrl+Q"))

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(action(menu, without_mnemonic(str(path)), partial(self._window.filing.open, path)))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _add_study_menu(self, menu: QMenu) -> None:
        menu.addActions([self.run, self.stop])
        menu.addSeparator()
        for number, (name, study) in enumerate(STUDIES.items(), start=1):
            menu.addAction(
                action(
                    menu,
                    study.label,
                    partial(self._window.pages.open_page, name),
                    f"Ctrl+{number}" if number < 10 else None,
                )
            )

    def _add_help_menu(self, menu: QMenu) -> None:
        window = self._window
        menu.addAction(action(window, "&Help on this page", window.show_help, "F1"))
        menu.addAction(action(window, "&Manual", partial(window.show_help, "index")))
        menu.addAction(action(window, "&About rtpdesk", partial(show_about, window)))

    def _add_toolbar(self) -> None:
        bar = self._window.addToolBar("Tools")
        bar.setObjectName("tools")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, each in self._tools().items():
            if name in ("undo", "run", "report"):
                bar.addSeparator()
            each.setIconText(name.capitalize())
            bar.addAction(each)
        bar.addSeparator()
        bar.addWidget(label(" Scenario ", "muted"))
        bar.addWidget(self.scenarios)
        self.set_icons()
