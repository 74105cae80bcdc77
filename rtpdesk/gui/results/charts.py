"""The result's charts, and the choice of the day and period that they show."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QScrollArea, QWidget

from rtpdesk.files.disk import write_bytes
from rtpdesk.gui import dialogs
from rtpdesk.gui.interpreter import workers_waiting
from rtpdesk.gui.widgets import action, label, row
from rtpdesk.render.chart_view import ChartView
from rtpdesk.render.pictures import chart_image, chart_png, chart_svg
from rtpdesk.studies.charts import ByDay, Calendar, MeritOrder, drawable
from rtpdesk.studies.result import Result

_NARROWEST, _HEIGHT = 440, 285


def _copy(view: ChartView) -> None:
    if view.chart is not None:
        QGuiApplication.clipboard().setImage(chart_image(view.chart, view.currency))


def _save(view: ChartView) -> None:
    kinds = {".png": "Picture", ".svg": "Drawing that scales"}
    if view.chart is not None and (path := dialogs.choose_target(view, "Save the chart", view.chart.title, kinds)):
        draw = chart_svg if path.suffix.lower() == ".svg" else chart_png
        dialogs.try_writing(view, partial(write_bytes, path, draw(view.chart, view.currency)))


class PeriodChooser(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.period = 0
        self._calendar: Calendar | None = None
        self.days, self.periods = QComboBox(), QComboBox()
        for box, name in ((self.days, "Day"), (self.periods, "Period")):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setStyleSheet("combobox-popup: 0")  # A list that scrolls, where a menu would fill the screen.
            box.activated.connect(self._read_boxes)
        self.setLayout(row(label("Day", "muted"), self.days, label("Period", "muted"), self.periods))

    def set_calendar(self, calendar: Calendar) -> None:
        """A new run over the same periods keeps the user's place."""
        old, self._calendar = self._calendar, calendar
        same = old is not None and (old.days, old.periods) == (calendar.days, calendar.periods)
        self.days.clear()
        self.days.addItems(list(calendar.days))
        self._show(self.period if same else calendar.first_shown)

    def choose(self, period: int) -> None:
        self._show(period)
        self.changed.emit()

    def _show(self, period: int) -> None:
        assert self._calendar is not None
        day = int(self._calendar.day[period])
        own = np.flatnonzero(self._calendar.day == day)
        self.period = period
        self.days.setCurrentIndex(day)
        self.periods.clear()
        self.periods.addItems([self._calendar.periods[each] for each in own])
        self.periods.setCurrentIndex(period - int(own[0]))

    def _read_boxes(self) -> None:
        assert self._calendar is not None
        own = np.flatnonzero(self._calendar.day == self.days.currentIndex())
        self.choose(int(own[min(self.periods.currentIndex(), len(own) - 1)]))


class ChartsTab(QScrollArea):
    """Draws one chart in each turn of the event loop, so that the window never waits for them all."""

    def __init__(self) -> None:
        super().__init__()
        self.views: list[ChartView] = []
        self.chooser, self._grid, self._columns = PeriodChooser(), QGridLayout(), 0
        self._pending: list[int] = []
        self._timer = QTimer(self, interval=5)
        self._timer.timeout.connect(self._draw_next)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(10)
        self.chooser.changed.connect(self._redraw_days)
        sheet = QWidget()
        sheet.setLayout(self._grid)
        self.setWidget(sheet)
        self.setWidgetResizable(True)
        self.setAccessibleName("Charts")

    @property
    def drawing(self) -> bool:
        return bool(self._pending)

    def show_result(self, result: Result) -> None:
        self._result = result
        if result.calendar is not None:
            self.chooser.set_calendar(result.calendar)
        while len(self.views) > len(result.charts):
            self.views.pop().deleteLater()
        while len(self.views) < len(result.charts):
            self.views.append(view := ChartView())
            view.setMinimumSize(300, _HEIGHT)
            view.period_chosen.connect(self.chooser.choose)
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            view.addActions(
                [action(view, "Copy chart", partial(_copy, view)), action(view, "Save chart…", partial(_save, view))]
            )
        self._arrange()
        self._pending = list(range(len(result.charts)))
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitting_columns() != self._columns:
            self._arrange()

    def _fitting_columns(self) -> int:
        return max(1, min(self.width() // _NARROWEST, 3 if len(self.views) > 4 and self.width() > 1500 else 2))

    def _arrange(self) -> None:
        """The last chart takes up what is left of its row."""
        self._columns = columns = self._fitting_columns()
        for place, view in enumerate(self.views):
            self._grid.removeWidget(view)
            span = columns - place % columns if view is self.views[-1] else 1
            self._grid.addWidget(view, place // columns, place % columns, 1, span)
        for at in range(self._grid.columnCount()):
            self._grid.setColumnStretch(at, int(at < columns))

    def _redraw_days(self) -> None:
        by_day = [at for at, chart in enumerate(self._result.charts) if isinstance(chart, ByDay | MeritOrder)]
        self._pending = sorted({*self._pending, *by_day})
        self._timer.start()

    @workers_waiting()
    def _draw_next(self) -> None:
        if not self._pending:
            self._timer.stop()
            return
        at, result = self._pending.pop(0), self._result
        self.views[at].show_chart(drawable(result.charts[at], result.calendar, self.chooser.period), result.currency)
