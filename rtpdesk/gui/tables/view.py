"""The editable grid, with a spreadsheet's keys."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QLineEdit, QWidget

from rtpdesk.files.clipboard import pasted_columns, read_block
from rtpdesk.files.limits import require_rows
from rtpdesk.gui.tables.editors import CellDelegate
from rtpdesk.gui.tables.grid_view import GridView
from rtpdesk.gui.tables.model import TableModel
from rtpdesk.model import edits
from rtpdesk.model.columns import Cell
from rtpdesk.model.formatting import counted, decimal_mark


class TableView(GridView):
    def __init__(self, model: TableModel) -> None:
        super().__init__(model.cell)
        self._model, self._place = model, (0, 0)
        self.setModel(model)
        self.setItemDelegate(CellDelegate(self))
        self.setAccessibleName(model.table.spec.label)
        model.modelAboutToBeReset.connect(self._remember_place)
        model.modelReset.connect(self._restore_place)
        self._restore_place()

    def holds_data(self, row: int) -> bool:
        return row < len(self._model.rows)

    def go_to(self, row: int, column: int) -> None:
        index = self._model.index(min(row, len(self._model.rows)), min(column, len(self._model.columns) - 1))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def commit_editor(self) -> None:
        """What is being typed counts, when the user saves or runs without pressing Enter."""
        if isinstance(editor := self.indexWidget(self.currentIndex()), QLineEdit):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def paste(self) -> None:
        """Raises InputError if the block does not fit. One value fills the selection."""
        model, text = self._model, QGuiApplication.clipboard().text()
        rows, columns = self.selected_block()
        if not text or not rows:
            return
        block, names = read_block(text), [column.name for column in model.columns]
        if len(block) == len(block[0]) == 1 and len(rows) * len(columns) > 1:
            self._fill(
                "paste",
                {at: pasted_columns(model.table, block, [names[at]], decimal_mark())[names[at]][0] for at in columns},
            )
            return
        pasted = pasted_columns(model.table, block, names[columns[0] :], decimal_mark())
        targets = [model.table_row(row) for row in range(rows[0], rows[0] + len(next(iter(pasted.values()))))]
        require_rows(model.table.name, max(targets) + 1)
        model.change("paste", {name: dict(zip(targets, cells, strict=True)) for name, cells in pasted.items()})
        self.fit_columns()

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        self._fill("clear cells", dict.fromkeys(self.selected_block()[1]))

    def fill_down(self) -> None:
        rows, columns = self.selected_block()
        self._fill("fill down", {column: self._model.cell(rows[0], column) for column in columns})

    def add_row(self) -> None:
        model = self._model
        model.document.apply(
            f"add {model.table.spec.row_noun}", edits.add_row(model.document.project, model.table.name)
        )
        self.go_to(len(model.rows) - 1, 0)
        self.setFocus()

    def duplicate_rows(self) -> None:
        model, rows = self._model, self._selected_table_rows()
        if rows:
            project = edits.duplicate_rows(model.document.project, model.table.name, rows)
            model.document.apply(f"duplicate {counted(len(rows), 'row')}", project)
            first, last = model.index(len(model.rows) - len(rows), 0), model.index(len(model.rows) - 1, 0)
            self.go_to(first.row(), 0)
            self.selectionModel().select(QItemSelection(first, last), QItemSelectionModel.SelectionFlag.Select)

    def delete_rows(self) -> None:
        model, rows = self._model, self._selected_table_rows()
        model.document.apply(
            f"delete {counted(len(rows), 'row')}", edits.delete_rows(model.document.project, model.table.name, rows)
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != QAbstractItemView.State.EditingState
        ):
            self._step_down()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._step_down()

    def _step_down(self) -> None:
        self.go_to(self.currentIndex().row() + 1, max(self.currentIndex().column(), 0))

    def _selected_table_rows(self) -> list[int]:
        return [self._model.rows[row] for row in self.selected_block()[0] if self.holds_data(row)]

    def _fill(self, label: str, by_column: dict[int, Cell]) -> None:
        """Only the selected cells, which need not form a block."""
        model, selection = self._model, self.selectionModel().selection()
        changes: dict[str, dict[int, Cell]] = {}
        for each in (selection.at(index) for index in range(selection.count())):
            rows = model.rows[each.top() : each.bottom() + 1]
            for column in range(each.left(), each.right() + 1):
                changes.setdefault(model.columns[column].name, {}).update(dict.fromkeys(rows, by_column[column]))
        model.change(label, changes)

    def _remember_place(self) -> None:
        self._place = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    def _restore_place(self) -> None:
        self.fit_columns()
        self.go_to(*self._place)
