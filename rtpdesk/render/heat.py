"""Heat maps."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from rtpdesk.render.axes import Look, NameAxis, NumberAxis, plot_item
from rtpdesk.render.drawing import Drawing
from rtpdesk.studies.charts import HeatMap

_SHADES = 256


def draw_heat_map(chart: HeatMap, look: Look) -> Drawing:
    columns = NameAxis("bottom", chart.x_label, chart.columns, look, offset=0.5)
    item = plot_item(columns, NameAxis("left", chart.y_label, chart.rows, look, offset=0.5))
    item.invertY()
    low, high, capped = _range(chart)
    shades = pg.colormap.get("viridis").getLookupTable(nPts=_SHADES, alpha=True)
    place = np.clip(np.nan_to_num((chart.values - low) / (high - low)), 0, 1)
    pixels = shades[(place * (_SHADES - 1)).astype(int)]
    pixels[np.isnan(chart.values)] = 0
    item.addItem(_image(pixels))
    item.setRange(xRange=(0, len(chart.columns)), yRange=(0, len(chart.rows)), padding=0)
    axis = replace(chart.value, label="Capped " + chart.value.label.lower() if capped else chart.value.label)
    item.layout.addItem(_scale(shades, NumberAxis("right", axis, look), low, high), 2, 3)
    item.layout.setColumnFixedWidth(3, 88)

    def cell(x: float, y: float) -> tuple[int, int] | None:
        row, column = math.floor(y), math.floor(x)
        return (row, column) if 0 <= row < len(chart.rows) and 0 <= column < len(chart.columns) else None

    def read_out(x: float, y: float) -> list[str]:
        if (at := cell(x, y)) is None:
            return []
        value = f"{chart.value.label}: {look.amount(chart.values[at], chart.value)}"
        return [chart.rows[at[0]], f"{chart.x_label}: {chart.columns[at[1]]}", value]

    def period_at(x: float, y: float) -> int:
        return -1 if chart.periods is None or (at := cell(x, y)) is None else int(chart.periods[at])

    return Drawing(item, [], read_out, period_at)


def _range(chart: HeatMap) -> tuple[float, float, bool]:
    """A few spikes would leave every other cell the same shade, so the scale may stop short of them."""
    values = chart.values[np.isfinite(chart.values)]
    if not values.size:
        return 0.0, 1.0, False
    low, usual, high = map(float, np.quantile(values, [0, 0.97, 1]))
    capped = values.size > 100 and low < usual < low + (high - low) / 2
    return low, usual if capped else high if high > low else low + (abs(low) or 1.0), capped


def _image(pixels: Any) -> Any:
    return pg.ImageItem(np.ascontiguousarray(pixels), axisOrder="row-major", levels=(0, 255))


def _scale(shades: Any, axis: NumberAxis, low: float, high: float) -> Any:
    bar = pg.PlotItem(axisItems={"right": axis}, enableMenu=False)
    bar.hideButtons()
    bar.setMouseEnabled(False, False)
    bar.showAxes((False, False, True, False), showValues=(False, False, True, False))
    bar.layout.setContentsMargins(8, 0, 0, 0)
    bar.vb.setFixedWidth(12)
    strip = _image(shades[:, None])
    strip.setRect(QRectF(0, low, 1, high - low))
    bar.addItem(strip)
    bar.setRange(xRange=(0, 1), yRange=(low, high), padding=0)
    return bar
