"""Messages, questions and waiting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from rtpdesk.gui.preferences import recall, remember
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project

Button = QMessageBox.StandardButton
T = TypeVar("T")
_MOST_LINES = 12


def ask(parent: QWidget | None, title: str, text: str, buttons: Button, default: Button) -> Button:
    lines = text.splitlines()
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n".join(lines[:_MOST_LINES]))
    box.setDetailedText(text if len(lines) > _MOST_LINES else "")
    box.setDefaultButton(default)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def tell(parent: QWidget | None, title: str, text: str) -> None:
    ask(parent, title, text, Button.Ok, Button.Ok)


def pick(parent: QWidget, title: str, text: str, options: list[str], cancel: str = "Cancel") -> str | None:
    box = QMessageBox(QMessageBox.Icon.Question, title, text, Button.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(each, QMessageBox.ButtonRole.AcceptRole) for each in options]
    box.button(Button.Cancel).setText(cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((each for each, button in zip(options, buttons, strict=True) if button is box.clickedButton()), None)


def try_writing(parent: QWidget, write: Callable[[], None]) -> bool:
    try:
        write()
    except InputError as error:
        tell(parent, "Cannot save it", str(error))
        return False
    return True


def choose_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(QFileDialog.getOpenFileName(parent, title, recall("folder", str(Path.home())), kinds)[0])


def choose_folder(parent: QWidget, title: str) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, recall("folder", str(Path.home()))))


def choose_target(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` gives a description for each ending. The chosen kind's ending is added if the name lacks one."""
    filters = {f"{description} (*{ending})": ending for ending, description in kinds.items()}
    stem = "".join("-" if letter in '<>:"/\\|?*' else letter for letter in name)
    start = Path(recall("folder", str(Path.home()))) / stem
    text, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    path = _chosen(text)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
    question = f'"{path.name}" already exists. Replace it?'
    return (
        None
        if path.exists() and ask(parent, title, question, Button.Yes | Button.No, Button.No) != Button.Yes
        else path
    )


def while_waiting(work: Callable[[], T]) -> T:
    """Does slow work in a thread. The window goes on drawing, and holds the user's input until it is done."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            while not wait([future], timeout=0.02).done:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        return future.result()
    finally:
        QApplication.restoreOverrideCursor()


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def edit_properties(parent: QWidget, project: Project) -> Project:
    dialog, title, currency = QDialog(parent), QLineEdit(project.title), QLineEdit(project.currency)
    description = QPlainTextEdit(project.description)
    description.setTabChangesFocus(True)
    dialog.setWindowTitle("Project details")
    dialog.setMinimumWidth(480)
    form = QFormLayout(dialog)
    form.addRow("&Title", title)
    form.addRow("&Description", description)
    form.addRow("&Currency symbol", currency)
    form.addRow(ok_and_cancel(dialog))
    if dialog.exec():
        texts = title.text().strip(), description.toPlainText().strip(), currency.text().strip() or "$"
        project = replace(project, title=texts[0], description=texts[1], currency=texts[2])
    dialog.deleteLater()
    return project


def _chosen(text: str) -> Path | None:
    if not text:
        return None
    remember("folder", str(Path(text).parent))
    return Path(text)
