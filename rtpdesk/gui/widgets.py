"""Small parts that several pages use. None of them reads its text as markup."""

import html
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QLabel, QLayout, QPushButton, QVBoxLayout, QWidget

Part = QWidget | QLayout | None


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """`role` picks its look in the style sheet."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def button(text: str, on_click: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: on_click())
    return widget


def action(
    parent: QObject, text: str, run: Callable[[], object], keys: QKeySequence.StandardKey | str | None = None
) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: run())
    if keys is not None:
        made.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
    return made


def tooltip(*lines: str) -> str:
    return "<p>" + "<br>".join(html.escape(line) for line in lines if line) + "</p>" if any(lines) else ""


def without_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def row(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def panel(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


def set_role(widget: QWidget, role: str) -> None:
    widget.setProperty("role", role)
    widget.style().unpolish(widget)
    widget.style().polish(widget)


class Banner(QFrame):
    """A message within a page, with at most one thing to do about it."""

    def __init__(self) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self._act: Callable[[], None] = lambda: None
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.button = button("", lambda: self._act())
        layout = row(self.message, self.button, margin=8)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, role: str = "note", offer: str = "", act: Callable[[], None] = lambda: None) -> None:
        self.message.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self._act = act
        set_role(self, role)
        self.setVisible(bool(text))


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
