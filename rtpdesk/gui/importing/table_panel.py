"""Imports rows into one table, with a choice of column for each heading."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.headers import Heading, match_heading, unit_in, with_unit
from rtpdesk.files.tables import read_table, table_layout, with_profiles_matched
from rtpdesk.gui.dialogs import while_waiting
from rtpdesk.gui.importing.preview import PREVIEW_ROWS, Preview, choice, select
from rtpdesk.gui.preferences import recall, remember
from rtpdesk.gui.tables.model import editing_text
from rtpdesk.gui.widgets import column, row
from rtpdesk.model.columns import cell_text
from rtpdesk.model.edits import with_rows
from rtpdesk.model.formatting import counted, listing
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.validation import validate

_LEAVE_OUT, _MOST_REMEMBERED = "", 300


class TablePanel(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode = choice(
            "What to do with the rows",
            [("Replace the table", True), ("Add rows, and update those of the same name", False)],
        )
        self.preview, self.matches = Preview(), list[QComboBox]()
        self._shown: tuple[Grid, str] | None = None
        self.mode.activated.connect(self.changed)
        self.setLayout(column(row(self.mode, None), self.preview))

    def read(self, project: Project, grid: Grid, name: str, options: ReadOptions) -> tuple[Project, list[str]]:
        if self._shown != (grid, name):
            self._show(grid, name)
        spec, headings = TABLES[name], self._layout.headings
        chosen = {at: self._heading(name, headings[at], box.currentData()) for at, box in enumerate(self.matches)}
        table, notes = while_waiting(partial(read_table, name, grid, options, chosen))
        project = with_profiles_matched(
            project.with_tables(table) if self.mode.currentData() else with_rows(project, table)
        )
        faults = validate(project.with_tables(table), [name])
        places = {each.name: at for at, each in chosen.items() if each}
        cells = [
            [editing_text(spec.column(each.name), c) for c in table[each.name][:PREVIEW_ROWS]]
            if each
            else [""] * min(table.size, PREVIEW_ROWS)
            for each in chosen.values()
        ]
        self.preview.fill(
            headings, cells, 1, [(f.row, places[f.column]) for f in faults if f.row is not None and f.column in places]
        )
        unknown = [] if spec.series else table.own_columns
        notes += [f"No study reads these columns, which are kept as they are: {listing(unknown)}."] * bool(unknown)
        notes += [
            f"{counted(len(faults), 'problem')} will be marked for you to mend, such as: {fault.labelled()}"
            for fault in faults[:1]
        ]
        return project, [f"{counted(table.size, 'row')} for {spec.label}.", *notes]

    def remember(self) -> None:
        if self._shown is not None:
            known = recall(key := f"matches/{self._shown[1]}", {})
            known |= {text: box.currentData() for text, box in zip(self._layout.headings, self.matches, strict=True)}
            remember(key, dict(list(known.items())[-_MOST_REMEMBERED:]))

    def _show(self, grid: Grid, name: str) -> None:
        spec, known = TABLES[name], recall(f"matches/{name}", {})
        self._layout = layout = while_waiting(partial(table_layout, name, grid))
        self._shown, self.matches = (grid, name), []
        self.preview.clear()
        self.preview.fill(layout.headings, [list(map(cell_text, cells[:PREVIEW_ROWS])) for cells in layout.columns], 1)
        for at, text in enumerate(layout.headings):
            matched = match_heading(spec, text).name
            own = [("A profile" if spec.series else "Keep, unused", matched)] * (matched not in spec.declared)
            box = choice(
                f"Column for {text}",
                [*own, ("Leave out", _LEAVE_OUT), *((each.label, each.name) for each in spec.columns)],
            )
            select(box, known.get(text, matched))
            box.activated.connect(self.changed)
            self.matches.append(box)
            self.preview.setCellWidget(0, at, box)

    @staticmethod
    def _heading(table: str, text: str, chosen: str) -> Heading | None:
        matched = match_heading(TABLES[table], text)
        return (
            None
            if chosen == _LEAVE_OUT
            else matched
            if chosen == matched.name
            else with_unit(TABLES[table], chosen, unit_in(text))
        )
