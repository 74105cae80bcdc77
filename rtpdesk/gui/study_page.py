"""The page of one study: its question, settings, and result."""

import time
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.results.view import ResultView
from rtpdesk.gui.run_panel import RunPanel
from rtpdesk.gui.runs import Runs
from rtpdesk.gui.settings_form import SettingsForm
from rtpdesk.gui.tables.inline import InlineTable
from rtpdesk.gui.widgets import Banner, button, column, label, row
from rtpdesk.model.faults import Fault, InputError, NoSolutionError
from rtpdesk.model.formatting import counted
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.result import Offer
from rtpdesk.studies.study import Study

# A run shorter than this leaves the last result in place, so the page does not flicker.
_PATIENCE_SECONDS = 0.4


class StudyPage(QWidget):
    fault_chosen = Signal(object)

    def __init__(self, document: Document, runs: Runs, study: Study[Any]) -> None:
        super().__init__()
        self._document, self._runs, self.study, self.manual_page = document, runs, study, study.name
        self.form, self.banner = SettingsForm(document, study), Banner()
        self.run_button = button("Run", self._run_or_stop, "primary")
        self.results, self.running, self._empty = ResultView(), RunPanel(), label(role="muted", wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.stack = QStackedWidget()
        for part in (self._empty, self.running, self.results):
            self.stack.addWidget(part)
        heading = column(label(study.label, "title"), label(study.question, "muted", wrap=True), spacing=2)
        top = row(heading, self.run_button)
        top.setStretch(0, 1)
        self.table = InlineTable(document, study.edits) if study.edits else None
        layout = column(top, self.form, *[self.table] * bool(self.table), self.banner, self.stack, margin=16)
        layout.setStretchFactor(self.stack, 1)
        if self.table is not None:
            self.form.add_button(self.table.toggle)
        self.setLayout(layout)
        self.results.offer_taken.connect(self._take)
        self._follow = QTimer(self, singleShot=True, interval=100)
        self._follow.timeout.connect(self._rerun_if_quick)
        document.changed.connect(self._edited)
        runs.changed.connect(self._refresh)
        runs.progressed.connect(self._show_progress)

    def run(self) -> None:
        self.commit_editor()
        if not self._faults():
            self._runs.start(self.study)

    def commit_editor(self) -> None:
        self.form.commit_editor()
        if self.table is not None:
            self.table.view.commit_editor()

    def showEvent(self, event: QShowEvent) -> None:
        self._edited()

    def _run_or_stop(self) -> None:
        if self._runs.is_busy(self.study.name):
            self._runs.stop(self.study.name)
        else:
            self.run()

    def _take(self, offer: Offer) -> None:
        self._document.apply(offer.label.lower(), self._document.project.with_tables(offer.table, *offer.also))

    def _faults(self) -> list[Fault]:
        in_tables = [fault for fault in self._document.faults if fault.table in self.study.uses]
        return in_tables + self.study.own_faults(self._document.input_for(self.study))

    def _edited(self) -> None:
        self._refresh()
        if self.study.quick:
            self._follow.start()

    def _rerun_if_quick(self) -> None:
        if self.isVisible() and self._document.state_of(self.study) != "fresh" and not self._faults():
            self._runs.start(self.study)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        faults, busy = self._faults(), self._runs.is_busy(self.study.name)
        self.run_button.setText("Stop" if busy else "Run all" if self.study.spans_scenarios else "Run")
        self.run_button.setEnabled(busy or not faults)
        self._empty.setText("The result will appear here." if faults else "Press Run (F5) to see the result.")
        self._advise(faults)
        self._show_progress()

    def _advise(self, faults: list[Fault]) -> None:
        error = self._runs.errors.get(self.study.name)
        if faults := faults or (list(error.faults) if isinstance(error, InputError) else []):
            first = faults[0]
            more = f" (and {counted(len(faults) - 1, 'more problem')})" if len(faults) > 1 else ""
            link = (
                f"Go to {TABLES[first.table].label}" if first.table in TABLES else "Show" * (first.table == "settings")
            )
            self.banner.say(self._labelled(first) + more, "fault", link, partial(self._show_fault, first))
        elif isinstance(error, NoSolutionError):
            self.banner.say(f"No solution. {error}", "fault")
        elif error is not None:
            self.banner.say(f"Your project is unharmed, but {error}", "fault")
        else:
            waiting = self.study.name in self._runs.active or self.study.quick
            stale = self._document.state_of(self.study) == "stale" and not waiting
            self.banner.say(
                "The inputs have changed, so this result is out of date." * stale, "note", "Run again", self.run
            )

    def _labelled(self, fault: Fault) -> str:
        labels = {each.name: each.label for each in self.study.settings}
        return (
            f"{labels.get(fault.column, fault.column)} {fault.message}"
            if fault.table == "settings"
            else fault.labelled()
        )

    def _show_fault(self, fault: Fault) -> None:
        if fault.table == "settings":
            self.form.go_to(fault.column)
        else:
            self.fault_chosen.emit(fault)

    def _show_progress(self) -> None:
        if not self.isVisible():
            return
        run, result = self._runs.active.get(self.study.name), self._document.results.get(self.study.name)
        if run is not None and (result is None or time.monotonic() > run.started + _PATIENCE_SECONDS):
            result = run.first_part
            if result is None:
                self.stack.setCurrentWidget(self.running)
                self.running.show_run(run, self._document.project.currency)
                return
        if result is not None and result is not self.results.result:
            self.results.show_result(result)
        self.stack.setCurrentWidget(self._empty if result is None else self.results)
