"""New, Open, Save and their kin. Each says what went wrong, and a failure changes nothing."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rtpdesk.files.contents import Contents
from rtpdesk.files.project_file import SUFFIX
from rtpdesk.files.results import write_result
from rtpdesk.files.sources import read_source, write_target
from rtpdesk.gui import dialogs
from rtpdesk.gui.dialogs import Button
from rtpdesk.gui.document import Document
from rtpdesk.gui.preferences import note_recent
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.studies.result import Result


class Filing(QObject):
    opened = Signal(str)
    """With the source; empty for a new project."""
    done = Signal(str)
    """Something was written, with words for the status bar."""

    def __init__(self, window: QWidget, document: Document, commit_editor: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._document, self._commit_editor = window, document, commit_editor

    def new(self) -> None:
        if self.may_discard():
            self._document.load(Contents(Project()), None)
            self.opened.emit("")

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open a project", f"rtpdesk projects (*{SUFFIX});;All files (*)"):
            self.open(path)

    def import_folder(self) -> None:
        if path := dialogs.choose_folder(self._window, "Import a folder of CSV tables"):
            self.open(path)

    def open(self, source: str | Path) -> None:
        if not self.may_discard():
            return
        path = Path(source).absolute()
        try:
            contents = dialogs.while_waiting(lambda: read_source(source))
        except InputError as error:
            note_recent(path, keep=False)
            dialogs.tell(self._window, "Cannot open it", str(error))
            return
        is_project = path.suffix.lower() == SUFFIX
        if is_project:
            note_recent(path)
        self._document.load(contents, path if is_project else None, path.stem)
        self.opened.emit(str(source))
        if contents.warnings:
            dialogs.tell(self._window, "Opened, with notes", "\n".join(contents.warnings))

    def save(self) -> bool:
        return self.save_as() if self._document.path is None else self._save_to(self._document.path)

    def save_as(self) -> bool:
        path = dialogs.choose_target(self._window, "Save the project", self._document.name, {SUFFIX: "rtpdesk project"})
        return path is not None and self._save_to(path)

    def export_tables(self) -> None:
        self._commit_editor()
        if folder := dialogs.choose_folder(self._window, "Choose an empty folder for the CSV tables"):
            question = f'"{folder.name}" already holds CSV files. Replace those with the same names?'
            buttons = Button.Yes | Button.No
            if (
                not any(folder.glob("*.csv"))
                or dialogs.ask(self._window, "Export", question, buttons, Button.No) == Button.Yes
            ):
                self._write(folder, lambda: write_target(Contents(self._document.project), folder))

    def export_result(self, result: Result) -> None:
        kinds = {".csv": f"{result.sheets[0].label} as CSV", ".json": "Everything as JSON"}
        if path := dialogs.choose_target(
            self._window, "Export the result", f"{self._document.name} {result.study}", kinds
        ):
            self._write(path, lambda: write_result(result, path))

    def may_discard(self) -> bool:
        self._commit_editor()
        if not self._document.modified:
            return True
        question, buttons = (
            f'Save the changes to "{self._document.name}"?',
            Button.Save | Button.Discard | Button.Cancel,
        )
        answer = dialogs.ask(self._window, "Unsaved changes", question, buttons, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _save_to(self, path: Path) -> bool:
        self._commit_editor()
        document = self._document
        contents = Contents(document.project, dict(document.results))
        if not self._write(path, lambda: write_target(contents, path)):
            return False
        note_recent(path)
        document.saved(contents, path)
        return True

    def _write(self, path: Path, write: Callable[[], None]) -> bool:
        try:
            dialogs.while_waiting(write)
        except InputError as error:
            dialogs.tell(self._window, "Cannot save it", str(error))
            return False
        self.done.emit(f"Saved {path}")
        return True
