"""A small table on a study's page, so that the result can be watched while it is edited."""

from PySide6.QtWidgets import QWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.tables.page import TablePage
from rtpdesk.gui.widgets import button, column

_ROWS_IN_VIEW = 6


class InlineTable(QWidget):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        page = TablePage(document, name, compact=True)
        self.view = page.view
        self.view.setFixedHeight(
            self.view.horizontalHeader().sizeHint().height() + _ROWS_IN_VIEW * self.view.rowHeight(0) + 4
        )
        self.toggle = button(f"Edit the {page.model.table.spec.label.lower()}", lambda: None, "chip")
        self.toggle.setCheckable(True)
        self.toggle.toggled.connect(self.setVisible)
        self.setLayout(column(page))
        self.hide()
