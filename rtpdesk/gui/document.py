"""The open project: its edits, faults and results. Every page reads it, and changes it only through `apply`."""

from pathlib import Path
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rtpdesk.files.contents import Contents
from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.model.validation import validate
from rtpdesk.studies.result import Result
from rtpdesk.studies.study import Study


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
        self._source_name = ""
        self.undo_stack = QUndoStack(self)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.project.title or self._source_name or "Untitled"

    def state_of(self, study: Study[Any]) -> Literal["none", "fresh", "stale"]:
        if study.name not in self.results:
            return "none"
        return "fresh" if self.results[study.name].fingerprint == study.fingerprint(self.project) else "stale"

    def saved(self, contents: Contents, path: Path) -> None:
        """A result that arrived during the save is not in the file."""
        self.path = path
        self.undo_stack.resetClean()
        if contents.results == self.results:
            self.undo_stack.setClean()

    def load(self, contents: Contents, path: Path | None, source_name: str = "") -> None:
        self._source_name = source_name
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
        if self.path is not None:
            self.undo_stack.resetClean()  # The file lacks this result. An example's is not worth a prompt.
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
