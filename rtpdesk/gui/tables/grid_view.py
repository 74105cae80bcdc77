"""What input and result tables share: their look, sorting and copying."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QBrush, QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from rtpdesk.files.clipboard import block_text
from rtpdesk.gui.interpreter import workers_waiting
from rtpdesk.model.columns import Cell
from rtpdesk.model.formatting import decimal_mark

_SAMPLED_ROWS, _NARROWEST, _WIDEST = 30, 72, 420


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation) -> None:
        super().__init__(orientation)
        self.setSectionsClickable(True)

    def paintEvent(self, event: QPaintEvent) -> None:
        with workers_waiting():
            super().paintEvent(event)


class CellPainter(QStyledItemDelegate):
    """Reads a cell in one call from Qt. Its own way takes seven, and each may wait for a worker to give up the GIL."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        data = index.model().data
        option.features |= QStyleOptionViewItem.ViewItemFeature.HasDisplay
        option.text = data(index, Qt.ItemDataRole.DisplayRole)
        option.displayAlignment = data(index, Qt.ItemDataRole.TextAlignmentRole)
        if (paper := data(index, Qt.ItemDataRole.BackgroundRole)) is not None:
            option.backgroundBrush = QBrush(paper)


class GridView(QTableView):
    def __init__(self, cell: Callable[[int, int], Cell]) -> None:
        super().__init__()
        self._cell = cell
        self.setWordWrap(False)
        self.setItemDelegate(CellPainter(self))
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal))
        self.setVerticalHeader(_Header(Qt.Orientation.Vertical))
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(lambda column, order: self.model().sort(column, order))

    def fit_columns(self) -> None:
        """From a sample of rows: Qt's own fitting asks for seven roles of a thousand cells in each column."""
        model, metrics = self.model(), self.fontMetrics()
        rows = range(
            0, model.rowCount(), max(1, model.rowCount() // (_SAMPLED_ROWS if model.columnCount() < 30 else 3))
        )
        for column in range(model.columnCount()):
            heading = str(model.headerData(column, Qt.Orientation.Horizontal)).split("\n")
            widths = [metrics.horizontalAdvance(str(model.data(model.index(row, column)))) + 22 for row in rows]
            widths += [metrics.horizontalAdvance(line) + 36 for line in heading]
            self.setColumnWidth(column, min(max(_NARROWEST, *widths), _WIDEST))

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The rows and columns that the selection touches, from its ranges, since it may hold a year of cells."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        rows = {row for each in ranges for row in range(each.top(), each.bottom() + 1)}
        return sorted(rows), sorted({column for each in ranges for column in range(each.left(), each.right() + 1)})

    def copy(self, with_headings: bool = False) -> None:
        rows, columns = self.selected_block()
        if not rows:
            return
        block = [[self._cell(row, column) for column in columns] for row in rows if self.holds_data(row)]
        if with_headings:
            headings = (self.model().headerData(column, Qt.Orientation.Horizontal) for column in columns)
            block.insert(0, [str(text).replace("\n", " ") for text in headings])
        QGuiApplication.clipboard().setText(block_text(block, decimal_mark()))

    def holds_data(self, row: int) -> bool:
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        with workers_waiting():
            super().paintEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
