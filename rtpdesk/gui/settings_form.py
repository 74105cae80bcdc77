"""A study's settings, as a form made from their declarations. Each change is an undoable edit."""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from rtpdesk.files.numbers import read_cell
from rtpdesk.gui.document import Document
from rtpdesk.gui.tables.editors import offer, suggestions
from rtpdesk.gui.tables.model import column_help, editing_text
from rtpdesk.gui.widgets import button, column, label, panel, row
from rtpdesk.model.columns import Cell, Choice, Flag, Number
from rtpdesk.model.formatting import decimal_mark
from rtpdesk.studies.settings import Setting
from rtpdesk.studies.study import Study

_MORE_PER_ROW = 3


class SettingsForm(QWidget):
    def __init__(self, document: Document, study: Study[Any]) -> None:
        super().__init__()
        self._document, self._study = document, study
        self.editors: dict[str, QWidget] = {each.name: self._editor(each) for each in study.settings}
        self._labels = {each.name: label(role="muted") for each in study.settings}
        self._fields = {
            name: panel(row(self._labels[name], editor, None, spacing=6)) for name, editor in self.editors.items()
        }
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._more = panel(self._grid)
        self.more_button = button("More settings", lambda: None, "chip")
        self.more_button.setCheckable(True)
        self.more_button.toggled.connect(self._more.setVisible)
        basic = (self._fields[each.name] for each in study.settings if not each.group)
        self._top = row(*basic, self.more_button, None, spacing=14)
        self.setLayout(column(self._top, self._more))
        self._more.hide()
        self.more_button.setVisible(any(each.group for each in study.settings))
        document.changed.connect(self._refresh)
        self._refresh()

    def add_button(self, extra: QWidget) -> None:
        self._top.insertWidget(self._top.count() - 1, extra)

    def commit_editor(self) -> None:
        for each in self._study.settings:
            if isinstance(editor := self.editors[each.name], QLineEdit) and editor.isModified():
                self._typed(each, editor)

    def go_to(self, name: str) -> None:
        if name in self.editors:
            self.more_button.setChecked(self.more_button.isChecked() or self._fields[name].parent() is self._more)
            self.editors[name].setFocus()

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """A large project has thousands of suggestions, so they are listed only for the field in use."""
        if event.type() == QEvent.Type.FocusIn and isinstance(editor, QLineEdit):
            setting = next(each for each in self._study.settings if self.editors[each.name] is editor)
            if options := suggestions(setting, self._document.project):
                offer(editor, options)
        return False

    def _editor(self, setting: Setting) -> QWidget:
        editor: QWidget
        if isinstance(kind := setting.kind, Choice):
            editor = QComboBox()
            editor.addItems(list(kind.labels.values()))
            editor.activated.connect(lambda at: self._set(setting, list(kind.labels)[at]))
        elif isinstance(kind, Flag):
            editor = QCheckBox(setting.label)
            editor.clicked.connect(lambda checked: self._set(setting, checked))
        else:
            editor = QLineEdit()
            editor.installEventFilter(self)
            editor.setPlaceholderText(setting.blank)
            wanted = editor.fontMetrics().horizontalAdvance(setting.blank) + 20
            editor.setFixedWidth(max(wanted, 72 if type(kind) is Number else 150))
            editor.editingFinished.connect(partial(self._typed, setting, editor))
        editor.setAccessibleName(setting.label)
        return editor

    def _typed(self, setting: Setting, editor: QLineEdit) -> None:
        if editor.isModified():
            editor.setModified(False)
            self._set(setting, read_cell(setting, editor.text(), decimal_mark()))
            self._refresh()

    def _set(self, setting: Setting, cell: Cell) -> None:
        project = self._study.configure(self._document.input_for(self._study), {setting.name: cell})
        (self._document.change_base if self._study.spans_scenarios else self._document.apply)(
            f"change {setting.label.lower()}", project
        )

    def _refresh(self) -> None:
        project, place = self._document.input_for(self._study), 0
        values, chosen = self._study.values(project), project.settings.get(self._study.name, {})
        for each in self._study.settings:
            field, shown = self._fields[each.name], each.applies(values) or each.name in chosen
            if each.group:
                self._grid.removeWidget(field)
                self._grid.addWidget(field, *divmod(place, _MORE_PER_ROW))
                place += shown
            field.setVisible(shown)
            field.setToolTip(column_help(each, project.currency))
            self._labels[each.name].setText(each.heading(project.currency))
            self._labels[each.name].setVisible(not isinstance(each.kind, Flag))
            self._show_value(each, values[each.name])
        changed = sum(bool(each.group) and each.name in chosen for each in self._study.settings)
        self.more_button.setText(f"More settings ({changed} set)" if changed else "More settings")

    def _show_value(self, setting: Setting, cell: Cell) -> None:
        editor = self.editors[setting.name]
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(editing_text(setting, cell)))
        elif isinstance(editor, QCheckBox):
            editor.setChecked(cell is True)
        elif isinstance(editor, QLineEdit):
            editor.setText(editing_text(setting, cell))
