"""The first rows of what would be imported."""

from collections.abc import Sequence

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from rtpdesk.render.theme import current_theme

PREVIEW_ROWS = 30


class Preview(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setMinimumSectionSize(110)

    def fill(
        self,
        headings: Sequence[str],
        columns: Sequence[Sequence[str]],
        top: int = 0,
        faulty: Sequence[tuple[int, int]] = (),
    ) -> None:
        """The `top` rows are left for widgets."""
        self.setColumnCount(len(headings))
        self.setRowCount(top + max(map(len, columns), default=0))
        self.setHorizontalHeaderLabels(list(headings))
        for column, cells in enumerate(columns):
            for row, text in enumerate(cells):
                self.setItem(top + row, column, item := QTableWidgetItem(text))
                if (row, column) in faulty:
                    item.setBackground(QColor(current_theme().bad_paper))
        self.resizeColumnsToContents()


def choice(name: str, options: Sequence[tuple[str, object]]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    for text, value in options:
        box.addItem(text, value)
    return box


def select(box: QComboBox, value: object) -> None:
    box.setCurrentIndex(next((at for at in range(box.count()) if box.itemData(at) == value), 0))
