"""The scenario box on the toolbar, and the commands of the Scenario menu."""

from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QDialog, QDoubleSpinBox, QFormLayout, QInputDialog, QListWidget, QWidget

from rtpdesk.gui import dialogs
from rtpdesk.gui.document import Document
from rtpdesk.gui.widgets import action, button, column, label, row
from rtpdesk.model.changes import Change, Scenario
from rtpdesk.model.columns import Number
from rtpdesk.model.scenarios import BASE, with_scenario
from rtpdesk.studies.comparing.compare import described

_MOST_LISTED = 2000


class ScenarioBox(QComboBox):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__()
        self._window, self._document = window, document
        self.setAccessibleName("Scenario")
        self.setToolTip("While a scenario is chosen, your edits change that scenario only.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.textActivated.connect(document.choose_scenario)
        self.commands: list[QAction] = [
            action(self, "&New…", self.add),
            action(self, "&Rename…", self.rename),
            action(self, "&Delete", self.delete),
            action(self, "&Scale a column or profile…", self.scale),
            action(self, "&List and reset changes…", self.list_changes),
        ]
        document.changed.connect(self._refresh)
        self._refresh()

    def add(self) -> None:
        """It starts as a copy of the one in view."""
        if name := self._ask_name("New scenario", ""):
            self._document.change_base("add scenario", with_scenario(self._document.base, name, self._changes), name)

    def rename(self) -> None:
        base, old = self._document.base, self._document.scenario
        if name := self._ask_name("Rename the scenario", old):
            scenarios = {name if key == old else key: each for key, each in base.scenarios.items()}
            self._document.change_base("rename scenario", replace(base, scenarios=scenarios), name)

    def delete(self) -> None:
        self._document.change_base(
            "delete scenario", with_scenario(self._document.base, self._document.scenario, None), BASE
        )

    def scale(self) -> None:
        dialog, columns, factor = (
            QDialog(self._window),
            QComboBox(),
            QDoubleSpinBox(decimals=4, maximum=1e6, value=1.1, singleStep=0.05),
        )
        for table in self._document.base.tables.values():
            for each in (table.spec.column(name) for name in table.columns if table.has_data(name)):
                if isinstance(each.kind, Number):
                    columns.addItem(f"{table.spec.label}: {each.label}", (table.name, each.name))
        form = QFormLayout(dialog)
        form.addRow("&Multiply", columns)
        form.addRow("&By", factor)
        form.addRow(dialogs.ok_and_cancel(dialog))
        dialog.setWindowTitle("Scale a column or profile")
        if dialog.exec() and columns.count():
            table, name = columns.currentData()
            others = (each for each in self._changes if (each.kind, each.table, each.column) != ("scale", table, name))
            self._set("scale column", (*others, Change("scale", table, "", name, factor.value())))
        dialog.deleteLater()

    def list_changes(self) -> None:
        dialog, lines = QDialog(self._window), QListWidget()
        lines.setAccessibleName("Changes")
        lines.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)

        def fill() -> None:
            lines.clear()
            for place, was, now in (described(each, self._document.base) for each in self._changes[:_MOST_LISTED]):
                lines.addItem(f"{place}: {now or 'blank'}" + f" (base: {was})" * bool(was))

        def reset() -> None:
            chosen = {lines.row(item) for item in lines.selectedItems()}
            self._set("reset changes", tuple(each for at, each in enumerate(self._changes) if at not in chosen))
            fill()

        fill()
        buttons = row(button("Reset the selected", reset), None, button("Close", dialog.accept))
        dialog.setLayout(
            column(label(f"How {self._document.scenario} differs from the base", "heading"), lines, buttons, margin=12)
        )
        dialog.setWindowTitle("Changes")
        dialog.resize(620, 380)
        dialog.exec()
        dialog.deleteLater()

    @property
    def _changes(self) -> Scenario:
        return self._document.base.scenarios.get(self._document.scenario, ())

    def _set(self, text: str, changes: Scenario) -> None:
        self._document.change_base(text, with_scenario(self._document.base, self._document.scenario, changes))

    def _ask_name(self, title: str, name: str) -> str:
        text, accepted = QInputDialog.getText(self._window, title, "Name of the scenario:", text=name)
        if accepted and text.strip() != name and text.strip() in (BASE, *self._document.base.scenarios):
            dialogs.tell(self._window, title, f'There is already a scenario "{text.strip()}". Choose another name.')
            return ""
        return text.strip() if accepted else ""

    def _refresh(self) -> None:
        self.clear()
        self.addItems([BASE, *self._document.base.scenarios])
        self.setCurrentText(self._document.scenario)
        for each in self.commands[1:]:
            each.setEnabled(self._document.scenario != BASE)
