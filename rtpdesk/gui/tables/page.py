"""The page of one input table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QLayout, QLineEdit, QMenu, QWidget

from rtpdesk.gui.document import Document
from rtpdesk.gui.tables.model import TableModel
from rtpdesk.gui.tables.view import TableView
from rtpdesk.gui.widgets import Banner, action, button, column, label, row
from rtpdesk.model import edits
from rtpdesk.model.faults import Fault, InputError
from rtpdesk.studies.registry import rename_profile

Key = QKeySequence.StandardKey


class TablePage(QWidget):
    manual_page = "window"

    def __init__(self, document: Document, name: str, compact: bool = False) -> None:
        super().__init__()
        self._document, self._spec = document, document.project[name].spec
        self.model = TableModel(document, name, self)
        self.view, self.banner, self.filter = TableView(self.model), Banner(), QLineEdit()
        self.filter.setPlaceholderText("Filter rows")
        self.filter.setAccessibleName("Filter rows")
        self.filter.setClearButtonEnabled(True)
        self.filter.setMaximumWidth(240)
        self.filter.textChanged.connect(self.model.set_filter)
        self.edit_actions = self._actions()
        self.view.addActions(self.edit_actions)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.horizontalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.horizontalHeader().customContextMenuRequested.connect(self._heading_menu)
        self.addAction(action(self, "Filter", self.filter.setFocus, Key.Find))
        self.setFocusProxy(self.view)
        self.setLayout(column(self.banner, self.view) if compact else self._full_layout())
        document.changed.connect(self._advise)
        self._advise()

    def _full_layout(self) -> QLayout:
        heading = column(label(self._spec.label, "title"), label(self._spec.help, "muted", wrap=True), spacing=2)
        tools = [row(*self._buttons(), None, self.filter)]
        if chips := self._chips():
            tools.append(row(label("More columns", "muted"), *chips, None, spacing=6))
        return column(heading, *tools, self.banner, self.view, margin=16)

    def commit_editor(self) -> None:
        self.view.commit_editor()

    def go_to(self, fault: Fault) -> None:
        self.filter.clear()
        self.model.reveal(fault.column)
        names = [each.name for each in self.model.columns]
        row = self.model.rows.index(fault.row) if fault.row in self.model.rows else 0
        self.view.go_to(row, names.index(fault.column) if fault.column in names else 0)
        self.view.scrollTo(self.view.currentIndex())
        self.view.setFocus()

    def add_profile(self) -> None:
        if name := self._ask_name("Add a profile", ""):
            self._document.apply("add profile", edits.add_profile(self._document.project, name))
            self.view.go_to(0, len(self.model.columns) - 1)

    def rename_profile(self, old: str) -> None:
        if new := self._ask_name("Rename the profile", old):
            self._document.apply("rename profile", rename_profile(self._document.project, old, new))

    def delete_column(self, name: str) -> None:
        self._document.apply("delete column", edits.delete_column(self._document.project, self._spec.name, name))

    def _actions(self) -> list[QAction]:
        view = self.view
        entries: list[tuple[str, Callable[[], None], Key | str | None]] = [
            ("Cu&t", view.cut, Key.Cut),
            ("&Copy", view.copy, Key.Copy),
            ("Copy with &headings", partial(view.copy, with_headings=True), "Ctrl+Shift+C"),
            ("&Paste", view.paste, Key.Paste),
            ("C&lear cells", view.clear_cells, "Del"),
            ("Reset to the &base", lambda: self.model.reset_cells(*view.selected_block()), None),
            ("&Fill down", view.fill_down, "Ctrl+D"),
            (f"&Add {self._spec.row_noun}", view.add_row, "Ctrl++"),
            ("Dupl&icate rows", view.duplicate_rows, "Ctrl+Shift+D"),
            ("&Delete rows", view.delete_rows, "Ctrl+-"),
        ]
        if self._spec.series:
            entries.append(("Add pr&ofile…", self.add_profile, None))
            entries.append(("Re&name profile…", partial(self._on_own_column, self.rename_profile), None))
            entries.append(("Delete profil&e", partial(self._on_own_column, self.delete_column), None))
        actions = [action(self, text, partial(self._attempt, run), keys) for text, run, keys in entries]
        for each in actions:
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return actions

    def _buttons(self) -> list[QWidget]:
        entries = [(f"Add {self._spec.row_noun}", self.view.add_row)]
        entries += [("Add profile…", self.add_profile)] * self._spec.series
        entries += [("Duplicate", self.view.duplicate_rows), ("Delete", self.view.delete_rows)]
        return [button(text, partial(self._attempt, run)) for text, run in entries]

    def _chips(self) -> list[QWidget]:
        chips: list[QWidget] = []
        for group in dict.fromkeys(each.group for each in self._spec.columns if each.group):
            chip = button(group, lambda: None, "chip")
            chip.setCheckable(True)
            chip.setToolTip(", ".join(each.label for each in self._spec.columns if each.group == group))
            chip.toggled.connect(partial(self.model.show_group, group))
            chips.append(chip)
        return chips

    def _heading_menu(self, position: QPoint) -> None:
        at = self.view.horizontalHeader().logicalIndexAt(position)
        if at < 0 or (name := self.model.columns[at].name) in self._spec.declared:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._spec.series:
            menu.addAction(action(menu, "Rename…", partial(self._attempt, partial(self.rename_profile, name))))
        menu.addAction(action(menu, "Delete column", partial(self.delete_column, name)))
        menu.popup(self.view.horizontalHeader().mapToGlobal(position))

    def _on_own_column(self, act: Callable[[str], None]) -> None:
        name = self.model.columns[self.view.currentIndex().column()].name
        if name in self._spec.declared:
            raise InputError("Select a cell of the profile first.")
        act(name)

    def _ask_name(self, title: str, name: str) -> str:
        text, accepted = QInputDialog.getText(self, title, "Name of the profile:", text=name)
        return text.strip() if accepted else ""

    def _attempt(self, run: Callable[[], None]) -> None:
        self.commit_editor()
        try:
            run()
        except InputError as error:
            self.banner.say(str(error), "fault", "Close", self._advise)

    def _advise(self) -> None:
        empty = not self._document.project[self._spec.name].size
        self.banner.say("Type in the row below, or paste a block from Excel, with or without its headings." * empty)
