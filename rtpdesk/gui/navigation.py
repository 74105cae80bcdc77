"""The list of pages, with each table's size and each study's state."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from rtpdesk.gui.document import Document
from rtpdesk.gui.runs import Runs
from rtpdesk.model.formatting import counted, number
from rtpdesk.model.schema import TABLES
from rtpdesk.render.theme import current_theme
from rtpdesk.studies.registry import STUDIES
from rtpdesk.studies.single import SINGLE

START = "start"
_STATES = {"none": ("", ""), "fresh": ("✓", "The result is up to date."), "stale": ("○", "The result is out of date.")}


class Navigation(QTreeWidget):
    """A page is named by its table or its study."""

    page_chosen = Signal(str)

    def __init__(self, document: Document, runs: Runs) -> None:
        super().__init__()
        self._document, self._runs = document, runs
        self._items: dict[str, QTreeWidgetItem] = {}
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setAccessibleName("Pages")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self._add({START: "Start"})
        self._add({name: spec.label for name, spec in TABLES.items()}, "DATA")
        self._add({name: study.label for name, study in SINGLE.items()}, "STUDIES")
        self._add({name: study.label for name, study in STUDIES.items() if name not in SINGLE}, "COMPARE")
        self.setFixedWidth(
            max(self.fontMetrics().horizontalAdvance(each.text(0)) for each in self._items.values()) + 84
        )
        self.currentItemChanged.connect(lambda item: self.page_chosen.emit(item.data(0, Qt.ItemDataRole.UserRole)))
        document.changed.connect(self.refresh)
        runs.changed.connect(self.refresh)
        self.refresh()

    def select(self, page: str) -> None:
        self.setCurrentItem(self._items[page])

    def refresh(self) -> None:
        theme, used = current_theme(), {name for study in STUDIES.values() for name in study.uses}
        for name in TABLES:
            size, faults = self._document.project[name].size, sum(f.table == name for f in self._document.faults)
            if faults:
                self._mark(name, f"! {number(faults)}", counted(faults, "problem"), theme.bad)
            else:
                self._mark(name, number(size) if size else "", counted(size, "row"), theme.muted)
            self._items[name].setHidden(not size and name not in used)
        for name, study in STUDIES.items():
            state = self._document.state_of(study)
            mark, help = ("…", "Running.") if name in self._runs.active else _STATES[state]
            self._mark(name, mark, help, theme.good if mark == "✓" else theme.muted)

    def _mark(self, page: str, text: str, help: str, colour: str) -> None:
        item = self._items[page]
        item.setText(1, text)
        item.setToolTip(1, help)
        item.setForeground(1, QColor(colour))

    def _add(self, pages: dict[str, str], heading: str = "") -> None:
        if heading:
            item, font = QTreeWidgetItem(self, [heading]), QFont(self.font())
            font.setBold(True)
            font.setPointSizeF(font.pointSizeF() * 0.85)
            item.setFont(0, font)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setSizeHint(0, self.fontMetrics().size(0, heading) * 2)
            item.setTextAlignment(0, Qt.AlignmentFlag.AlignBottom)
        for name, text in pages.items():
            self._items[name] = item = QTreeWidgetItem(self, [text])
            item.setData(0, Qt.ItemDataRole.UserRole, name)
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
