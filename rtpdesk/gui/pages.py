"""The window's pages. Each is built when first shown, so that the window opens quickly."""

from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtWidgets import QStackedWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.filing import Filing
from rtpdesk.gui.navigation import START, Navigation
from rtpdesk.gui.runs import Runs
from rtpdesk.gui.start_page import StartPage
from rtpdesk.gui.tables.page import TablePage
from rtpdesk.model.faults import Fault
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES

if TYPE_CHECKING:
    from rtpdesk.gui.study_page import StudyPage

Page: TypeAlias = "StartPage | TablePage | StudyPage"


class Pages(QStackedWidget):
    def __init__(self, document: Document, runs: Runs, filing: Filing, navigation: Navigation) -> None:
        super().__init__()
        self._document, self._runs, self._navigation = document, runs, navigation
        self._built: dict[str, Page] = {START: StartPage(filing)}
        self.name = START
        self.addWidget(self._built[START])
        navigation.page_chosen.connect(self._turn_to)
        document.replaced.connect(self.discard)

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

    def discard(self) -> None:
        """Forgets every page's sorting, filter and selection."""
        self.open_page(START)
        for name in [name for name in self._built if name != START]:
            page = self._built.pop(name)
            self.removeWidget(page)
            page.deleteLater()

    def _turn_to(self, name: str) -> None:
        self.page.commit_editor()
        if name not in self._built:
            self._built[name] = TablePage(self._document, name) if name in TABLES else self._study_page(name)
            self.addWidget(self._built[name])
        self.name = name
        self.setCurrentWidget(self.page)

    def _study_page(self, name: str) -> "StudyPage":
        from rtpdesk.gui.study_page import StudyPage  # It loads the plotting library.

        page = StudyPage(self._document, self._runs, STUDIES[name])
        page.fault_chosen.connect(self.show_fault)
        return page
