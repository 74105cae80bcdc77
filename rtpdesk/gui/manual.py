"""The manual, read offline."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from rtpdesk.files.resources import MANUAL
from rtpdesk.gui.widgets import button, column, row


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.browser = QTextBrowser()
        self.browser.setAccessibleName("Manual")
        self.browser.sourceChanged.connect(self._space_out)
        back = button("Back", self.browser.backward)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        self.setLayout(
            column(row(back, button("Contents", lambda: self.open_page("index")), None), self.browser, margin=8)
        )
        self.setWindowTitle("rtpdesk manual")
        self.resize(900, 680)

    def open_page(self, page: str) -> None:
        self.browser.setSource(QUrl.fromLocalFile(MANUAL / f"{page}.md"))
        self.browser.setFocus()
        self.show()
        self.raise_()

    def _space_out(self) -> None:
        self.browser.document().setDocumentMargin(20)
