"""Reports, workbooks and tables for other programs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rtpdesk.files.contents import Contents
from rtpdesk.files.disk import write_bytes
from rtpdesk.files.excel import template_workbook
from rtpdesk.files.sources import write_target
from rtpdesk.gui import dialogs
from rtpdesk.gui.dialogs import Button
from rtpdesk.gui.document import Document
from rtpdesk.output import write_output
from rtpdesk.studies.registry import study_of
from rtpdesk.studies.result import Result

WORKBOOK = {".xlsx": "Excel workbook"}


class Exporting(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def report(self, result: Result) -> None:
        """It draws, so it cannot leave the window's thread."""
        if path := self._ask("Save a report", result.study, {".pdf": "PDF report"}):
            self._write(
                path,
                partial(write_output, result, path, result.project or self._document.input_for(study_of(result))),
                in_thread=False,
            )

    def result(self, result: Result) -> None:
        kinds = WORKBOOK | {".csv": f"{result.sheets[0].label} as CSV", ".json": "Everything as JSON"}
        if path := self._ask("Export the result", result.study, kinds):
            self._write(path, partial(write_output, result, path, None))

    def workbook(self) -> None:
        if path := self._ask("Export the tables", "tables", WORKBOOK):
            self._write(path, partial(write_target, Contents(self._document.base), path))

    def folder(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose an empty folder for the CSV tables"):
            question = f'"{folder.name}" already holds CSV files. Replace those with the same names?'
            if (
                not any(folder.glob("*.csv"))
                or dialogs.ask(self._window, "Export", question, Button.Yes | Button.No, Button.No) == Button.Yes
            ):
                self._write(folder, partial(write_target, Contents(self._document.base), folder))

    def template(self) -> None:
        if path := dialogs.choose_target(self._window, "Save a blank workbook", "rtpdesk template", WORKBOOK):
            self._write(path, lambda: write_bytes(path, template_workbook()))

    def _ask(self, title: str, what: str, kinds: dict[str, str]) -> Path | None:
        return dialogs.choose_target(self._window, title, f"{self._document.name} {what}", kinds)

    def _write(self, path: Path, write: Callable[[], None], in_thread: bool = True) -> None:
        if dialogs.try_writing(self._window, partial(dialogs.while_waiting, write) if in_thread else write):
            self.done.emit(f"Saved {path}")
