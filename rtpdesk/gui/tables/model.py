"""One of the project's tables, as Qt's views see it."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from rtpdesk.files.numbers import read_cell
from rtpdesk.gui.document import Document
from rtpdesk.gui.widgets import tooltip
from rtpdesk.model.columns import Cell, Choice, Column, Number, cell_text
from rtpdesk.model.edits import set_cells
from rtpdesk.model.formatting import decimal_mark, number
from rtpdesk.model.scenarios import changed_cells, with_scenario
from rtpdesk.render.theme import current_theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


def editing_text(column: Column, cell: Cell) -> str:
    """Every digit."""
    if isinstance(column.kind, Choice) and isinstance(cell, str):
        return column.kind.labels.get(cell, cell)
    return cell_text(cell).replace(".", decimal_mark()) if isinstance(cell, float) else cell_text(cell)


def column_help(column: Column, currency: str) -> str:
    blank = column.blank or editing_text(column, column.default)
    return tooltip(column.heading(currency), column.help, blank and f"Blank: {blank}.")


def sort_key(cell: object) -> tuple[int, float, str]:
    """Numbers, then text, which includes numbers kept as text, such as periods."""
    if isinstance(cell, str):
        return (0, float(cell), "") if cell.isascii() and cell.isdecimal() else (1, 0.0, cell.casefold())
    return (0, float(cell), "") if isinstance(cell, int | float) else (2, 0.0, "")


class TableModel(QAbstractTableModel):
    """Sorting and filtering change only the view. A blank row at the end takes new entries."""

    def __init__(self, document: Document, name: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.table = document, document.project[name]
        self.rows: list[int] = []
        self.columns: list[Column] = []
        self._groups: set[str] = set()
        self._seen: set[str] = set()
        self._filter, self._row_count = "", 0
        self._order: tuple[str, bool] | None = None
        self._faults: dict[tuple[int | None, str], str] = {}
        self._read_faults()
        self._rebuild()
        document.changed.connect(self._refresh)

    def show_group(self, group: str, shown: bool) -> None:
        self._groups = self._groups | {group} if shown else self._groups - {group}
        self._seen.clear()
        self._rebuild()

    def reveal(self, column: str) -> None:
        self._seen.add(column)
        self._rebuild()

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self._rebuild()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = None if column < 0 else (self.columns[column].name, order == Qt.SortOrder.DescendingOrder)
        self._rebuild()

    def table_row(self, row: int) -> int:
        """Rows past the last one shown are new rows of the table."""
        return self.rows[row] if row < len(self.rows) else self.table.size + row - len(self.rows)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.table.columns.get(self.columns[column].name)
        return cells[self.rows[row]] if cells and row < len(self.rows) else None

    def change(self, label: str, changes: Mapping[str, Mapping[int, Cell]]) -> None:
        self.document.apply(label, set_cells(self.document.project, self.table.name, changes))

    def reset_cells(self, rows: list[int], columns: list[int]) -> None:
        """Back to the base."""
        document, cells = (
            self.document,
            {(self.rows[r], self.columns[c].name) for r in rows if r < len(self.rows) for c in columns},
        )
        undone = {change for at in cells if (change := self._changed.get(at)) and change.kind == "cell"}
        changes = tuple(each for each in document.base.scenarios.get(document.scenario, ()) if each not in undone)
        if document.scenario in document.base.scenarios:
            document.change_base("reset cells", with_scenario(document.base, document.scenario, changes))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() else Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole or role == Role.EditRole:
            cell = self.cell(index.row(), index.column())
            if role == Role.DisplayRole and isinstance(cell, float):
                return number(cell, 9)
            return editing_text(self.columns[index.column()], cell)
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(self.columns[index.column()].kind, Number) else LEFT
        if self._faults and (role == Role.BackgroundRole or role == Role.ToolTipRole) and index.row() < len(self.rows):
            name = self.columns[index.column()].name
            if fault := self._faults.get((self.rows[index.row()], name)) or self._faults.get((None, name)):
                return tooltip(fault) if role == Role.ToolTipRole else QColor(current_theme().bad_paper)
        marked = (
            self._changed and (role == Role.BackgroundRole or role == Role.ToolTipRole) and index.row() < len(self.rows)
        )
        if marked and any(
            (row, self.columns[index.column()].name) in self._changed for row in (self.rows[index.row()], None)
        ):
            return (
                tooltip("Changed in this scenario.") if role == Role.ToolTipRole else QColor(current_theme().note_paper)
            )
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        column = self.columns[index.column()]
        if value != self.data(index, Role.EditRole):
            cell = read_cell(column, str(value), decimal_mark())
            self.change(f"edit {column.label.lower()}", {column.name: {self.table_row(index.row()): cell}})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (
                (str(self.rows[section] + 1) if section < len(self.rows) else "+") if role == Role.DisplayRole else None
            )
        if not 0 <= section < len(self.columns):
            return None
        column, currency = self.columns[section], self.document.project.currency
        if role == Role.DisplayRole:
            return column.heading(currency).replace(", ", ",\n", 1) if column.unit else column.label
        return column_help(column, currency) if role == Role.ToolTipRole else None

    def _refresh(self) -> None:
        """An edit leaves rows where they are, even if they no longer fit the sorting or the filter."""
        before, self.table = self.table, self.document.project[self.table.name]
        self._read_faults()
        if self.table.size < before.size or self._shown_columns() != self.columns:
            self._rebuild()
            return
        if added := range(before.size, self.table.size):
            # The blank row becomes the first new one, so the cursor stays on what was just typed.
            self.rows += added
            self.beginInsertRows(ROOT, self._row_count, len(self.rows))
            self._row_count = len(self.rows) + 1
            self.endInsertRows()
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows), len(self.columns) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def _read_faults(self) -> None:
        self._faults = {(f.row, f.column): f.message for f in self.document.faults if f.table == self.table.name}
        self._changed = changed_cells(self.document.base, self.document.scenario, self.table)

    def _rebuild(self) -> None:
        self.beginResetModel()
        self.columns, self.rows = self._shown_columns(), list(range(self.table.size))
        if self._filter:
            texts = [self.table.texts(column.name) for column in self.columns if self.table.has_data(column.name)]
            lines = enumerate(zip(*texts, strict=True))
            self.rows = [row for row, line in lines if self._filter in "\t".join(line).casefold()]
        if self._order is not None:
            cells, descending = self.table[self._order[0]], self._order[1]
            self.rows.sort(key=lambda row: sort_key(cells[row]), reverse=descending)
            self.rows.sort(key=lambda row: cells[row] is None)
        self._row_count = len(self.rows) + 1
        self.endResetModel()

    def _shown_columns(self) -> list[Column]:
        """A column does not vanish under the cursor when its last value is cleared."""
        spec = self.table.spec
        self._seen |= {column.name for column in spec.columns if self.table.has_data(column.name)}
        declared = [each for each in spec.columns if each.group in {"", *self._groups} or each.name in self._seen]
        return [*declared, *map(spec.column, self.table.own_columns)]
