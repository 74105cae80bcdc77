"""The window's pages. Each is built once the window is up, so that the window opens quickly."""

from collections.abc import Iterable
from typing import TypeAlias

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.filing import Filing
from rtpdesk.gui.interpreter import workers_waiting
from rtpdesk.gui.navigation import START, Navigation
from rtpdesk.gui.runs import Runs
from rtpdesk.gui.start_page import StartPage
from rtpdesk.gui.study_page import StudyPage
from rtpdesk.gui.tables.page import TablePage
from rtpdesk.model.faults import Fault
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES

Page: TypeAlias = StartPage | TablePage | StudyPage
_IDLE_MS = 150


class Pages(QStackedWidget):
    def __init__(self, document: Document, runs: Runs, filing: Filing, navigation: Navigation) -> None:
        super().__init__()
        self._document, self._runs, self._navigation = document, runs, navigation
        self._built: dict[str, Page] = {START: StartPage(filing)}
        self.name = START
        self.addWidget(self._built[START])
        navigation.page_chosen.connect(self._turn_to)
        self.builder = QTimer(self, interval=_IDLE_MS)
        self.builder.timeout.connect(self._build_ahead)
        document.replaced.connect(lambda: self.discard(TABLES))

    @property
    def page(self) -> Page:
        return self._built[self.name]

    def open_page(self, name: str) -> Page:
        self._navigation.select(name)
        self._turn_to(name)
        return self.page

    def show_fault(self, fault: Fault) -> None:
        if fault.table in TABLES and isinstance(page := self.open_page(fault.table), TablePage):
            page.go_to(fault)

    def discard(self, names: Iterable[str]) -> None:
        """Forgets those pages' sorting, filter and selection."""
        self.open_page(START)
        for name in self._built.keys() & names:
            page = self._built.pop(name)
            self.removeWidget(page)
            page.deleteLater()

    @workers_waiting()
    def _turn_to(self, name: str) -> None:
        self.page.commit_editor()
        if name not in self._built:
            self._build(name)
        self.name = name
        self.setCurrentWidget(self.page)

    @workers_waiting()
    def _build_ahead(self) -> None:
        """One page in each idle moment, so that none keeps the user waiting."""
        if waiting := [name for name in (*TABLES, *STUDIES) if name not in self._built]:
            self._build(waiting[0])

    def _build(self, name: str) -> None:
        self._built[name] = TablePage(self._document, name) if name in TABLES else self._study_page(name)
        self.addWidget(self._built[name])

    def _study_page(self, name: str) -> StudyPage:
        page = StudyPage(self._document, self._runs, STUDIES[name])
        page.fault_chosen.connect(self.show_fault)
        return page
