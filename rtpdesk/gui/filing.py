"""New, Open, Save and their kin. Each says what went wrong, and a failure changes nothing."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rtpdesk.files.contents import Contents
from rtpdesk.files.disk import digest
from rtpdesk.files.grid import ReadOptions
from rtpdesk.files.project_file import SUFFIX
from rtpdesk.files.sheets import sheet_name
from rtpdesk.files.sources import read_source, write_target
from rtpdesk.files.workbooks import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, read_grids
from rtpdesk.gui import dialogs
from rtpdesk.gui.dialogs import Button
from rtpdesk.gui.document import Document, Origin
from rtpdesk.gui.importing.dialog import ImportDialog
from rtpdesk.gui.preferences import note_recent
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project

SAVE_APART, REPLACE = "Save under another name…", "Replace it"


class Filing(QObject):
    opened = Signal(str)
    """With the source; empty for a new project."""
    imported = Signal(str)
    """With the table that changed."""
    done = Signal(str)
    """Something was written, with words for the status bar."""

    def __init__(self, window: QWidget, document: Document, commit_editor: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._document, self._commit_editor = window, document, commit_editor

    def new(self) -> None:
        if self.may_discard():
            self._document.load(Contents(Project()))
            self.opened.emit("")

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(
            self._window,
            "Open a project",
            f"Projects and workbooks (*{SUFFIX} *.xlsx *.xls *.ods *.json);;All files (*)",
        ):
            self.open(path)

    def import_folder(self) -> None:
        if path := dialogs.choose_folder(self._window, "Open a folder of CSV tables, or an RTS-GMLC or PyPSA model"):
            self.open(path)

    def open(self, source: str | Path) -> None:
        if not self.may_discard():
            return
        path = Path(source).absolute()
        is_project = path.suffix.lower() == SUFFIX
        origin = Origin(path.stem, path, digest(path)) if is_project else Origin(path.stem)
        try:
            contents = self._read(source)
        except InputError as error:
            note_recent(path, keep=False)
            dialogs.tell(self._window, "Cannot open it", str(error))
            return
        if is_project:
            note_recent(path)
        self._document.load(contents, origin)
        self.opened.emit(str(source))
        if contents.warnings:
            dialogs.tell(self._window, "Opened, with notes", "\n".join(contents.warnings))

    def save(self) -> bool:
        return self.save_as() if self._document.origin.path is None else self._save_over(self._document.origin.path)

    def save_as(self) -> bool:
        path = dialogs.choose_target(self._window, "Save the project", self._document.name, {SUFFIX: "rtpdesk project"})
        return path is not None and self._save_to(path)

    def import_file(self) -> None:
        kinds = " ".join(f"*{suffix}" for suffix in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES))
        if path := dialogs.choose_file(
            self._window, "Import a table or a time series", f"Tables ({kinds});;All files (*)"
        ):
            self.bring_in(path)

    def bring_in(self, path: Path) -> None:
        self._commit_editor()
        try:
            dialog = ImportDialog(self._window, self._document.project, path)
        except InputError as error:
            dialogs.tell(self._window, "Cannot import it", str(error))
            return
        if dialog.exec() and dialog.imported is not None:
            self._document.apply(f"import {path.name}", dialog.imported)
            self.imported.emit(dialog.target)
        dialog.deleteLater()

    def take(self, *paths: Path) -> None:
        for path in paths:
            self._take(path)

    def _take(self, path: Path) -> None:
        """A dropped file: a whole project is opened, and a single table is imported."""
        single = path.suffix.lower() in TEXT_SUFFIXES
        if path.suffix.lower() in WORKBOOK_SUFFIXES:
            with suppress(InputError):
                single = (
                    sum(map(bool, map(sheet_name, dialogs.while_waiting(lambda: read_grids(path, ReadOptions()))))) < 2
                )
        (self.bring_in if single else self.open)(path)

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

    def _read(self, source: str | Path) -> Contents:
        try:
            return dialogs.while_waiting(lambda: read_source(source))
        except InputError as error:
            marks = {"A point: 1,234.5": ReadOptions(decimal="point"), "A comma: 1.234,5": ReadOptions(decimal="comma")}
            if (
                "--decimal" not in str(error)
                or (mark := dialogs.pick(self._window, "Decimal mark", str(error), list(marks))) is None
            ):
                raise
            return dialogs.while_waiting(lambda: read_source(source, marks[mark]))

    def _save_over(self, path: Path) -> bool:
        if digest(path) in ("", self._document.origin.digest):
            return self._save_to(path)
        text = f'"{path.name}" has been changed by someone else since you opened it. Replacing it loses their changes.'
        answer = dialogs.pick(self._window, "The file has changed", text, [SAVE_APART, REPLACE])
        return self.save_as() if answer == SAVE_APART else answer == REPLACE and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        self._commit_editor()
        document = self._document
        contents = document.contents
        if not dialogs.try_writing(self._window, lambda: dialogs.while_waiting(lambda: write_target(contents, path))):
            return False
        note_recent(path)
        document.saved(contents, Origin(path.stem, path, digest(path)))
        self.done.emit(f"Saved {path}")
        return True
