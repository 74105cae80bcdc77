"""The open project: its edits, faults and results. Every page reads it, and changes it only through `apply`."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rtpdesk.files.contents import Contents
from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.model.validation import validate
from rtpdesk.studies.result import Result


class Document(QObject):
    changed = Signal()
    """The project is another one: edited, undone, redone or replaced."""
    replaced = Signal()
    """A different file was opened, so pages forget their sorting, filters and selection. `changed` follows."""
    result_changed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.faults: list[Fault] = []
        self.results: dict[str, Result] = {}
        self.path: Path | None = None
        self.undo_stack = QUndoStack(self)

    def load(self, contents: Contents, path: Path | None) -> None:
        self.undo_stack.clear()
        self.project, self.results, self.path = contents.project, dict(contents.results), path
        self.faults = validate(self.project)
        self.replaced.emit()
        self.changed.emit()

    def apply(self, label: str, project: Project) -> None:
        """Makes one undo step. Projects share what an edit leaves alone, so a step costs little memory."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, label, project))

    def set_result(self, result: Result) -> None:
        self.results[result.study] = result
        self.result_changed.emit(result.study)

    def _show(self, project: Project) -> None:
        self.project, self.faults = project, validate(project)
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Project) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
