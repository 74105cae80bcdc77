"""Imports one column of a time series as a profile."""

import re
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.numbers import read_number
from rtpdesk.files.series.hourly import UNITS, Request, read_hourly, series_layout
from rtpdesk.files.series.profiles import with_series
from rtpdesk.files.series.stamps import kind_of
from rtpdesk.files.series.timing import time_columns
from rtpdesk.gui.dialogs import while_waiting
from rtpdesk.gui.importing.preview import PREVIEW_ROWS, Preview, choice, select
from rtpdesk.gui.preferences import recall, remember
from rtpdesk.gui.widgets import column, row
from rtpdesk.model.columns import cell_text
from rtpdesk.model.formatting import counted, number
from rtpdesk.model.project import Project
from rtpdesk.render.chart_view import ChartView
from rtpdesk.studies.charts import Axis, Plot, Series

_MOST_ZONES = 200


class SeriesPanel(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.column, self.where, self.name = choice("Column", []), choice("Rows", []), QLineEdit()
        self.unit = choice(
            "Unit", [("As the heading says", None), *((u + " in each step" * u.endswith("h"), u) for u in UNITS)]
        )
        self.ending = choice(
            "Times mark", [("As the file suggests", None), ("The start of a step", False), ("The end of a step", True)]
        )
        self.fill, self.replace = (
            QCheckBox("Fill gaps by straight lines"),
            QCheckBox("Replace all the present profiles and days"),
        )
        self.preview, self.chart, form = Preview(), ChartView(), QFormLayout()
        self._grid: Grid | None = None
        for text, field in (
            ("&Column", self.column),
            ("&Rows", self.where),
            ("&Unit", self.unit),
            ("&Times mark", self.ending),
            ("Profile &name", self.name),
        ):
            form.addRow(text, field)
        form.addRow(self.fill)
        form.addRow(self.replace)
        self.column.activated.connect(self._suggest_name)
        for signal in (
            *(box.activated for box in (self.column, self.where, self.unit, self.ending)),
            self.fill.clicked,
            self.replace.clicked,
            self.name.editingFinished,
        ):
            signal.connect(self.changed)
        self.column.setMaximumWidth(260)
        self.chart.setMinimumHeight(220)
        top = row(form, self.chart, spacing=14)
        top.setStretch(1, 1)
        self.setLayout(column(top, self.preview))

    def read(self, project: Project, grid: Grid, name: str, options: ReadOptions) -> tuple[Project, list[str]]:
        if self._grid is not grid:
            self._show(grid)
        where = dict([self.where.currentData()]) if self.where.currentData() else {}
        request = Request(
            self.column.currentText(), where, self.unit.currentData(), self.ending.currentData(), self.fill.isChecked()
        )
        self.chart.hide()
        series = while_waiting(partial(read_hourly, grid, self._layout, request, options))
        days, hour = np.arange(len(series.values)) / 24, np.full(len(series.values), 1 / 24)
        self.chart.show_chart(
            Plot(
                "Averaged to hours", Axis("Day"), Axis(""), (Series("Value", days, series.values, "steps", width=hour),)
            ),
            project.currency,
        )
        self.chart.show()
        project, notes = with_series(project, self.name.text().strip(), series, self.replace.isChecked())
        totals = series.summary()
        found = (
            f"{counted(totals['hours'], 'hour')} from {series.day[0]} to {series.day[-1]}, "
            f"peaking at {number(totals['peak_mw'])}."
        )
        return project, [f"{found} {series.about}", *series.notes, *notes]

    def remember(self) -> None:
        remember(
            "series",
            {"column": self.column.currentText(), "where": self.where.currentText(), "fill": self.fill.isChecked()},
        )

    def _show(self, grid: Grid) -> None:
        self._layout = layout = while_waiting(partial(series_layout, grid))
        self._grid, timing, last = grid, time_columns(layout).values(), recall("series", {})
        self.preview.fill(layout.headings, [list(map(cell_text, cells[:PREVIEW_ROWS])) for cells in layout.columns])
        self.column.clear()
        self.where.clear()
        self.where.addItem("All")
        for at, (heading, cells) in enumerate(zip(layout.headings, layout.columns, strict=True)):
            sample = [text for text in map(cell_text, cells[:200]) if text.strip()]
            if at in timing or not sample or kind_of(sample[0]):
                continue
            if any(read_number(text, ".") is not None for text in sample):
                self.column.addItem(heading, heading)
            if 1 < len(values := set(cells)) <= min(_MOST_ZONES, len(cells) / 24):
                for value in sorted(map(cell_text, values)):
                    self.where.addItem(f"{heading} = {value}", (heading, value))
        select(self.column, last.get("column"))
        self.where.setCurrentText(str(last.get("where")))
        self.fill.setChecked(last.get("fill") is True)
        self._suggest_name()

    def _suggest_name(self) -> None:
        name = re.sub(r"\s*[(\[].*", "", self.column.currentText()).strip()
        self.name.setText(name if any(map(str.isalpha, name)) else f"series {name}".strip())
