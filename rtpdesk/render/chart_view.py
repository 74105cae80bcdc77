"""One chart: its title, plot and legend, with a read-out under the pointer."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFont, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip

from rtpdesk.render.axes import Look
from rtpdesk.render.bars import draw_bars
from rtpdesk.render.captions import Legend, Title
from rtpdesk.render.drawing import Drawing
from rtpdesk.render.heat import draw_heat_map
from rtpdesk.render.plots import draw_plot
from rtpdesk.render.theme import Theme, current_theme
from rtpdesk.studies.charts import Bars, Drawable, Plot

_MARGIN = 10


class ChartView(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """Drag to zoom, and double-click to see it all again."""

    period_chosen = Signal(int)

    def __init__(self) -> None:
        self._legend: Legend | None = None
        self._drawing: Drawing | None = None
        super().__init__()
        self.chart: Drawable | None = None
        self.currency = "$"
        self.ci.setContentsMargins(_MARGIN, _MARGIN, _MARGIN + 8, _MARGIN)
        self.ci.setSpacing(4)

    def show_chart(self, chart: Drawable, currency: str, theme: Theme | None = None, pen_scale: float = 1.0) -> None:
        small = QFont(self.font())
        small.setPointSizeF(small.pointSizeF() * 0.9)
        look = Look(theme or current_theme(), small, currency, pen_scale)
        if isinstance(chart, Plot):
            drawing = draw_plot(chart, look)
        else:
            drawing = draw_bars(chart, look) if isinstance(chart, Bars) else draw_heat_map(chart, look)
        self.chart, self.currency, self._drawing = chart, currency, drawing
        self._home = drawing.item.vb.targetRect()
        self._legend = Legend(drawing.keys, small, look.theme.ink)
        self._legend.fit(self.width() - 3 * _MARGIN)
        self.ci.clear()
        for row, part in enumerate((Title(chart.title, self.font(), look.theme.ink), drawing.item, self._legend)):
            self.ci.addItem(part, row, 0)
        self.ci.setGeometry(self.range)  # The layout shrank to fit while it held only the title.
        self.setBackground(look.theme.paper)
        self.setAccessibleName(chart.title)

    def read_out(self, position: QPointF) -> list[str]:
        point = self._in_plot(position)
        return [] if point is None or self._drawing is None else self._drawing.read_out(point.x(), point.y())

    def resizeEvent(self, event: Any) -> None:
        if self._legend is not None:
            self._legend.fit(self.width() - 3 * _MARGIN)
        super().resizeEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        text = "<br>".join(map(html.escape, self.read_out(event.position())))
        QToolTip.showText(event.globalPosition().toPoint(), text and f'<p style="white-space:pre">{text}</p>', self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        super().mousePressEvent(event)
        point = self._in_plot(event.position())
        if point is not None and self._drawing and (period := self._drawing.period_at(point.x(), point.y())) >= 0:
            self.period_chosen.emit(period)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._drawing is not None:
            self._drawing.item.setRange(self._home, padding=0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the page.

    def _in_plot(self, position: QPointF) -> Any:
        if self._drawing is None:
            return None
        box, in_scene = self._drawing.item.vb, self.mapToScene(position.toPoint())
        return box.mapSceneToView(in_scene) if box.sceneBoundingRect().contains(in_scene) else None
