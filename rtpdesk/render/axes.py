"""Axes with units, and tick labels that a reader can take in."""

import html
import math
from dataclasses import dataclass
from typing import Any

import pyqtgraph as pg
from PySide6.QtGui import QColor, QFont

from rtpdesk.model.columns import heading
from rtpdesk.model.formatting import localised, number, quantity
from rtpdesk.render.theme import Theme
from rtpdesk.studies.charts import Axis


@dataclass(frozen=True)
class Look:
    theme: Theme
    font: QFont
    currency: str
    pen_scale: float = 1.0
    """Lines are sized in pixels, so a picture at a higher resolution needs wider ones."""

    def amount(self, value: float, axis: Axis) -> str:
        return quantity(float(value), axis.unit, self.currency)


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, axis: Axis, look: Look) -> None:
        super().__init__(side, maxTickLength=0)
        self._axis = axis
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=look.font, maxTickLevel=0, tickTextOffset=5, hideOverlappingLabels=False)
        self.setTickDensity(1.6)
        self.setPen(look.theme.rule)
        self.setTickPen(QColor(look.theme.rule))
        self.setTextPen(look.theme.muted)
        if axis.label:
            self.label.setFont(look.font)
            self.setLabel(html.escape(heading(axis.label, axis.unit, look.currency)), color=look.theme.muted)

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if self.logMode:
            every = max(1, math.ceil((high - low) * 45 / max(size, 1)))
            return [(1.0, list(range(math.ceil(low), math.floor(high) + 1, every)))]
        room = 70 if self.orientation == "bottom" else 38
        least = abs(high - low) * room / max(size, room)
        if not 0 < least < math.inf:
            return []
        power = 10.0 ** math.floor(math.log10(least))
        spacing = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
        spacing = max(spacing, 1.0) if self._axis.whole else spacing
        first, last = math.ceil(min(low, high) / spacing - 1e-9), math.floor(max(low, high) / spacing + 1e-9)
        return [(spacing, [index * spacing for index in range(first, last + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        factor = 100 if self._axis.unit == "%" else 1
        if self.logMode:
            return [number(factor * 10.0**value) for value in values]
        largest = max(map(abs, values), default=0) * factor
        size, suffix = next(each for each in ((1e9, " bn"), (1e6, " M"), (1, "")) if largest >= each[0] or not each[1])
        places = min(max(0, -math.floor(math.log10(spacing * factor / size) + 1e-9)), 12)
        return [localised(f"{value * factor / size:,.{places}f}") + suffix if value else "0" for value in values]


class NameAxis(NumberAxis):
    """Labels places 0, 1, 2 and so on, leaving out as many as would overlap."""

    def __init__(self, side: str, label: str, names: tuple[str, ...], look: Look, offset: float = 0.0) -> None:
        super().__init__(side, Axis(label), look)
        self._names, self._offset = [name if len(name) <= 28 else name[:27] + "…" for name in names], offset

    def tickValues(self, low: float, high: float, size: float) -> Any:
        room = 9 * max(map(len, self._names), default=1) + 14 if self.orientation == "bottom" else 14
        every = max(1, math.ceil(abs(high - low) * (room if len(self._names) < 50 else max(room, 24)) / max(size, 1)))
        places = (index + self._offset for index in range(0, len(self._names), every))
        return [(1.0, [place for place in places if min(low, high) <= place <= max(low, high)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._names[round(value - self._offset)] for value in values]


def plot_item(bottom: NumberAxis, left: NumberAxis) -> Any:
    item = pg.PlotItem(axisItems={"bottom": bottom, "left": left}, enableMenu=False)
    item.hideButtons()
    item.vb.setMouseMode(pg.ViewBox.RectMode)
    for axis in (bottom, left):
        axis.setZValue(-1000)
    return item
