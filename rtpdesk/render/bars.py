"""Horizontal bars."""

import numpy as np
import pyqtgraph as pg

from rtpdesk.render.axes import Look, NameAxis, NumberAxis, plot_item
from rtpdesk.render.captions import Key
from rtpdesk.render.drawing import Drawing
from rtpdesk.studies.charts import Bars


def draw_bars(bars: Bars, look: Look) -> Drawing:
    item = plot_item(NumberAxis("bottom", bars.value, look), NameAxis("left", "", bars.categories, look))
    item.getAxis("bottom").setGrid(150)
    item.invertY()
    rows = np.arange(len(bars.categories))
    thickness = 0.7 / (1 if bars.stacked else max(len(bars.series), 1))
    right, left, least, most = np.zeros(len(rows)), np.zeros(len(rows)), 0.0, 0.0
    for place, series in enumerate(bars.series):
        values = np.nan_to_num(series.values)
        start = np.where(values < 0, left, right)
        top = rows - 0.35 + (0 if bars.stacked else place * thickness)
        brush = look.theme.colour(series.colour)
        if len(rows):
            item.addItem(
                pg.BarGraphItem(x0=start, x1=start + values, y0=top, height=thickness, brush=brush, pen=pg.mkPen(None))
            )
        least, most = (start + values).min(initial=least), (start + values).max(initial=most)
        if bars.stacked:
            right, left = right + np.maximum(values, 0), left + np.minimum(values, 0)
    spare = 0.05 * (most - least) or 1.0
    item.setRange(xRange=(least - spare * (least < 0), most + spare), yRange=(-0.6, len(rows) - 0.4), padding=0)

    def read_out(x: float, y: float) -> list[str]:
        if not 0 <= (row := round(y)) < len(rows):
            return []
        shown = (each for each in bars.series if each.values[row] or not bars.stacked)
        return [bars.categories[row], *(f"{each.label}: {look.amount(each.values[row], bars.value)}" for each in shown)]

    keys = [Key(each.label, look.theme.colour(each.colour)) for each in bars.series]
    return Drawing(item, keys if len(keys) > 1 or bars.stacked else [], read_out)
