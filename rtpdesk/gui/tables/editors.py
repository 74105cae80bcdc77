"""A cell's editor: plain text, with the values that its column allows on offer."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyleOptionViewItem, QWidget

from rtpdesk.gui.tables.grid_view import CellPainter
from rtpdesk.gui.tables.model import Index, TableModel
from rtpdesk.model.columns import Choice, Column, Flag, InputPath, NumberOrProfile, ProfileName, Reference
from rtpdesk.model.project import Project
from rtpdesk.studies.comparing.inputs import paths


def suggestions(column: Column, project: Project) -> list[str]:
    kind = column.kind
    if isinstance(kind, NumberOrProfile | ProfileName):
        return project["profiles"].own_columns
    if isinstance(kind, InputPath):
        return paths(project)
    if isinstance(kind, Reference):
        return project[kind.table].texts("name")
    if isinstance(kind, Choice):
        return list(kind.labels.values())
    return ["true", "false"] if isinstance(kind, Flag) else []


def offer(editor: QLineEdit, options: list[str]) -> None:
    completer = QCompleter(editor)
    completer.setModel(QStringListModel(options, completer))
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    if any("." in each for each in options):
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
    editor.setCompleter(completer)


class CellDelegate(CellPainter):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model, editor = index.model(), QLineEdit(parent)
        assert isinstance(model, TableModel)
        column = model.columns[index.column()]
        editor.setFrame(False)
        editor.setAccessibleName(column.label)
        if options := suggestions(column, model.document.project):
            offer(editor, options)
            if isinstance(column.kind, Choice | Flag):
                editor.setPlaceholderText(", ".join(options))
        return editor
