"""The result's tables, one at a time."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QWidget

from rtpdesk.files.results import as_cell
from rtpdesk.gui.tables.grid_view import GridView
from rtpdesk.gui.tables.model import LEFT, RIGHT, ROOT, Index, Role, sort_key
from rtpdesk.gui.widgets import action, button, column, label, row, tooltip
from rtpdesk.model.columns import Cell, heading
from rtpdesk.model.formatting import quantity
from rtpdesk.render.theme import current_theme
from rtpdesk.studies.result import Field, Result, ResultTable, Value, shown_value


class ResultModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._fields: tuple[Field, ...] = ()
        self._rows: list[int] = []
        self._currency = "$"

    def show_sheet(self, sheet: ResultTable, currency: str) -> None:
        self.beginResetModel()
        self._fields, self._rows, self._currency = sheet.fields, list(range(sheet.size)), currency
        self.endResetModel()

    def value(self, row: int, column: int) -> Value:
        return self._fields[column].at(self._rows[row])

    def cell(self, row: int, column: int) -> Cell:
        """As its heading has it, with every digit."""
        cell = as_cell(self.value(row, column))
        return 100 * cell if isinstance(cell, float) and self._fields[column].unit == "%" else cell

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._rows.sort()
        if 0 <= column < len(self._fields):
            values = self._fields[column].plain()
            self._rows.sort(key=lambda row: sort_key(values[row]), reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._fields)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return shown_value(self.value(index.row(), index.column()), self._fields[index.column()].unit)
        if role == Role.TextAlignmentRole:
            return LEFT if isinstance(self.value(index.row(), index.column()), str | bool) else RIGHT
        if role == Role.BackgroundRole and self._rows[index.row()] in self._fields[index.column()].marked:
            return QColor(current_theme().note_paper)
        if role == Role.ToolTipRole and isinstance(value := self.value(index.row(), index.column()), str):
            return tooltip(value) if len(value) > 40 else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or not 0 <= section < len(self._fields):
            return None
        field = self._fields[section]
        if role == Role.DisplayRole:
            return f"{field.label},\n{field.unit.replace('$', self._currency)}" if field.unit else field.label
        return (
            tooltip(heading(field.label, field.unit, self._currency), field.help) if role == Role.ToolTipRole else None
        )


class TablesTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.model, self.chooser, self._help = ResultModel(self), QComboBox(), label(role="muted", wrap=True)
        self.view = GridView(self.model.cell)
        self.view.setModel(self.model)
        self.view.verticalHeader().hide()
        self.view.setAccessibleName("Result table")
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.addAction(action(self, "Copy", self.view.copy))
        self.view.addAction(action(self, "Copy with headings", partial(self.view.copy, with_headings=True)))
        self.chooser.setAccessibleName("Table")
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.activated.connect(self._show_chosen)
        top = row(self.chooser, self._help, button("Copy table", self._copy_all))
        top.setStretch(1, 1)
        self.setLayout(column(top, self.view))

    def show_result(self, result: Result) -> None:
        self._sheets, self._currency = (*result.sheets, _figures(result)), result.currency
        chosen = self.chooser.currentText()
        self.chooser.clear()
        self.chooser.addItems([sheet.label for sheet in self._sheets])
        self.chooser.setCurrentText(chosen)
        self._show_chosen()

    def _show_chosen(self) -> None:
        sheet = self._sheets[self.chooser.currentIndex()]
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.show_sheet(sheet, self._currency)
        self._help.setText(sheet.help)
        self.view.fit_columns()

    def _copy_all(self) -> None:
        self.view.selectAll()
        self.view.copy(with_headings=True)


def _figures(result: Result) -> ResultTable:
    figures = result.figures
    fields = (
        Field("label", "Figure", [each.label for each in figures]),
        Field("rounded", "Value", [quantity(each.value, each.unit, result.currency) for each in figures]),
        Field("value", "As a number", list(result.summary.values())),
        Field("help", "Meaning", [each.help for each in figures]),
    )
    return ResultTable("summary", "All figures", "Every figure of the result.", fields)
