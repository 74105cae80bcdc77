"""The list of faults in the tables. It is in view only while there are some."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QListWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.widgets import column, label

_MOST_LISTED, _ROWS_IN_VIEW = 500, 4


class Problems(QFrame):
    fault_chosen = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.title, self.list = document, label(role="heading"), QListWidget()
        self.list.setAccessibleName("Problems")
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(lambda item: self.fault_chosen.emit(self._document.faults[self.list.row(item)]))
        self.setLayout(column(self.title, self.list, spacing=4))
        self.setContentsMargins(16, 0, 16, 8)
        document.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        faults = self._document.faults
        self.title.setText(f"Problems ({len(faults):,})" + f": the first {_MOST_LISTED}" * (len(faults) > _MOST_LISTED))
        self.list.clear()
        self.list.addItems([fault.labelled() for fault in faults[:_MOST_LISTED]])
        self.list.setFixedHeight(min(len(faults), _ROWS_IN_VIEW) * max(self.list.sizeHintForRow(0), 0) + 8)
        self.setVisible(bool(faults))
