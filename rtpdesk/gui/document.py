"""The open project: its edits, faults and results. Every page reads it, and changes it only through an undo step."""

from collections import deque
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rtpdesk.files.contents import Contents
from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import BASE, edited, in_scenario, rebased, unmatched
from rtpdesk.model.validation import validate
from rtpdesk.studies.registry import STUDIES
from rtpdesk.studies.result import Result
from rtpdesk.studies.study import Study

# So many earlier results are kept, to come back when a scenario is chosen again or an edit is undone.
_REMEMBERED_RESULTS = 12


@dataclass(frozen=True)
class Origin:
    """Where the project came from."""

    name: str = ""
    path: Path | None = None
    """Only a project file, which Save writes to."""
    digest: str = ""
    """Of that file as this window last read or wrote it."""


class Document(QObject):
    changed = Signal()
    """The project is another one: edited, undone, redone, replaced, or seen in another scenario."""
    replaced = Signal()
    """A different file was opened, so pages forget their sorting, filters and selection. `changed` follows."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.base = self.project = Project()
        """`project` is the base as the chosen scenario has it."""
        self.scenario = BASE
        self.faults: list[Fault] = []
        self.results: dict[str, Result] = {}
        self.origin = Origin()
        self.undo_stack = QUndoStack(self)
        self._earlier: deque[Result] = deque(maxlen=_REMEMBERED_RESULTS)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def name(self) -> str:
        return self.origin.name if self.origin.path else self.base.title or self.origin.name or "Untitled"

    @property
    def contents(self) -> Contents:
        return Contents(self.base, dict(self.results))

    def input_for(self, study: Study[Any]) -> Project:
        return self.base if study.spans_scenarios else self.project

    def state_of(self, study: Study[Any]) -> Literal["none", "fresh", "stale"]:
        if study.name not in self.results:
            return "none"
        return "fresh" if self.results[study.name].fingerprint == study.fingerprint(self.input_for(study)) else "stale"

    def saved(self, contents: Contents, origin: Origin) -> None:
        """A result that arrived during the save is not in the file."""
        self.origin = origin
        self.undo_stack.resetClean()
        if contents.results == self.results:
            self.undo_stack.setClean()

    def load(self, contents: Contents, origin: Origin | None = None, modified: bool = False) -> None:
        self.origin = origin or Origin()
        self.results = {name: result for name, result in contents.results.items() if name in STUDIES}
        self._earlier.clear()
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.replaced.emit()
        self._show(contents.project, BASE)

    def apply(self, label: str, project: Project) -> None:
        """An edit of what is in view. Projects share what an edit leaves alone, so a step costs little memory."""
        if project != self.project:
            in_base = self.scenario == BASE
            self.change_base(
                label, rebased(self.base, project) if in_base else edited(self.base, self.scenario, project)
            )

    def change_base(self, label: str, base: Project, scenario: str | None = None) -> None:
        if base != self.base:
            self.undo_stack.push(_Edit(self, label, base, scenario or self.scenario))

    def choose_scenario(self, name: str) -> None:
        self._show(self.base, name)

    def set_result(self, result: Result) -> None:
        self._earlier.extend([self.results[result.study]] if result.study in self.results else [])
        self.results[result.study] = result
        if self.origin.path is not None:
            self.undo_stack.resetClean()  # The file lacks this result. An example's is not worth a prompt.

    def _show(self, base: Project, scenario: str) -> None:
        self.base, self.scenario, self.project = base, scenario, in_scenario(base, scenario)
        self.faults = validate(self.project) + unmatched(base, scenario)
        for result in reversed(list(self._earlier)):
            study = STUDIES[result.study]
            if self.state_of(study) == "stale" and result.fingerprint == study.fingerprint(self.input_for(study)):
                self._earlier.remove(result)
                self._earlier.append(self.results[result.study])
                self.results[result.study] = result
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, label: str, base: Project, scenario: str) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, (document.base, document.scenario), (base, scenario)

    def redo(self) -> None:
        self._document._show(*self._after)

    def undo(self) -> None:
        self._document._show(*self._before)
