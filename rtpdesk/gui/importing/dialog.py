"""Choose what a file holds, see how it reads, and import it as one undoable edit."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QStackedWidget, QWidget

from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.headers import match_heading, match_table
from rtpdesk.files.series.hourly import series_layout
from rtpdesk.files.series.timing import time_columns
from rtpdesk.files.workbooks import read_grids
from rtpdesk.gui.dialogs import ok_and_cancel, while_waiting
from rtpdesk.gui.importing.preview import choice, select
from rtpdesk.gui.importing.series_panel import SeriesPanel
from rtpdesk.gui.importing.table_panel import TablePanel
from rtpdesk.gui.preferences import recall, remember
from rtpdesk.gui.widgets import Banner, column, label, row
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES

SERIES = "series"
_ENCODINGS = {
    "Unicode (UTF-8)": "utf-8",
    "Western": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Japanese": "cp932",
    "Chinese": "gb18030",
    "Korean": "cp949",
}


class ImportDialog(QDialog):
    """Raises InputError if the file cannot be opened at all."""

    def __init__(self, parent: QWidget, project: Project, path: Path) -> None:
        sheets = while_waiting(partial(read_grids, path, ReadOptions()))
        super().__init__(parent)
        self._before, self._path, self._grids = project, path, dict[tuple[str, str | None], Grid]()
        self.imported: Project | None = None
        self.sheet = choice("Sheet", [(name, name) for name in sheets])
        self.kind = choice(
            "Import as", [("A time series", SERIES), *((spec.label, name) for name, spec in TABLES.items())]
        )
        self.options = {
            "decimal": choice(
                "Decimal mark", [("Detect", None), ("Point: 1,234.5", "point"), ("Comma: 1.234,5", "comma")]
            ),
            "dates": choice("Dates", [("Detect", None), ("Day first", "day-first"), ("Month first", "month-first")]),
            "encoding": choice("Letters", [("Detect", None), *_ENCODINGS.items()]),
        }
        self.table, self.series, self._stack, self.banner = TablePanel(), SeriesPanel(), QStackedWidget(), Banner()
        self._buttons = ok_and_cancel(self)
        self._ok = self._buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._ok.setText("Import")
        for panel in (self.table, self.series):
            self._stack.addWidget(panel)
            panel.changed.connect(self.refresh)
        boxes = [self.sheet] * (len(sheets) > 1) + [self.kind, *self.options.values()]
        layout = column(
            row(*(part for box in boxes for part in _labelled(box)), None),
            self._stack,
            self.banner,
            self._buttons,
            margin=14,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setWindowTitle(f"Import {path.name}")
        self.resize(980, 620)
        self.sheet.activated.connect(self._open_sheet)
        for box in boxes:
            box.activated.connect(self.refresh)
        self._open_sheet()
        self.refresh()

    @property
    def target(self) -> str:
        """The table that the import changes."""
        return "profiles" if self.kind.currentData() == SERIES else str(self.kind.currentData())

    def refresh(self) -> None:
        self._stack.setCurrentWidget(panel := self._panel())
        try:
            self.imported, notes = panel.read(self._before, self._grid(), self.target, self._options())
            self.banner.say("\n".join(notes[:6]), "note" if len(notes) > 1 else "card")
        except InputError as error:
            self.imported = None
            self.banner.say(str(error), "fault")
        self._ok.setEnabled(self.imported is not None)

    def accept(self) -> None:
        self._panel().remember()
        known = recall("layouts", {}) | {
            self._signature: [box.currentData() for box in (self.kind, *self.options.values())]
        }
        remember("layouts", dict(list(known.items())[-50:]))
        super().accept()

    def _panel(self) -> TablePanel | SeriesPanel:
        return self.series if self.kind.currentData() == SERIES else self.table

    def _options(self) -> ReadOptions:
        return ReadOptions(**{name: box.currentData() for name, box in self.options.items()})

    def _grid(self) -> Grid:
        key, options = (self.sheet.currentText(), self.options["encoding"].currentData()), self._options()
        if key not in self._grids:
            self._grids[key] = while_waiting(lambda: read_grids(self._path, options)[key[0]]())
        return self._grids[key]

    def _open_sheet(self) -> None:
        """Options are remembered by the file's headings, so that they never reach a file of another kind."""
        try:
            layout = series_layout(Grid("", self._grid().rows[:200]))
        except InputError:
            self._signature = ""
            return
        self._signature = "|".join(layout.headings)[:500]
        known = {
            name: sum(match_heading(spec, text).name in spec.declared for text in layout.headings)
            for name, spec in TABLES.items()
        }
        dated = bool({"stamp", "date", "year"} & set(time_columns(layout))) and known["profiles"] < 2
        guess = match_table(self.sheet.currentText()) or (SERIES if dated else max(known, key=known.__getitem__))
        for box, value in zip(
            (self.kind, *self.options.values()), recall("layouts", {}).get(self._signature, [guess]), strict=False
        ):
            select(box, value)


def _labelled(box: QComboBox) -> tuple[QWidget, QWidget]:
    return label(box.accessibleName(), "muted"), box
