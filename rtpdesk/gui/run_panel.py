"""What a study's page shows while it runs: the stage, and the bounds closing in."""

import time

from PySide6.QtWidgets import QProgressBar, QWidget

from rtpdesk.gui.interpreter import workers_waiting
from rtpdesk.gui.runs import Run
from rtpdesk.gui.widgets import column, label
from rtpdesk.render.chart_view import ChartView
from rtpdesk.studies.charts import convergence

_REDRAW_SECONDS = 0.4


class RunPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text, self._bar, self.chart = label(role="heading"), QProgressBar(), ChartView()
        self._bar.setTextVisible(False)
        self._bar.setFixedHeight(8)
        self._bar.setAccessibleName("Progress")
        self._drawn: tuple[Run | None, int, float] = (None, 0, 0.0)
        layout = column(self.text, self._bar, self.chart, None)
        layout.setStretch(2, 100)
        self.setLayout(layout)

    @workers_waiting()
    def show_run(self, run: Run, currency: str) -> None:
        now, history = time.monotonic(), list(run.history)
        self.text.setText(f"{'Stopping' if run.stopping else run.text}… {now - run.started:.0f} s")
        self._bar.setValue(round(100 * run.fraction))
        self.chart.setVisible(bool(history) and run.study.bounded is not None)
        last, count, when = self._drawn
        if (
            history
            and run.study.bounded
            and (last is not run or (len(history) > count and now > when + _REDRAW_SECONDS))
        ):
            self._drawn = (run, len(history), now)
            self.chart.show_chart(convergence(history, run.study.bounded), currency)
