"""Lines, steps, stacks and blocks."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsPathItem

from rtpdesk.arrays import Floats
from rtpdesk.render.axes import Look, NumberAxis, plot_item
from rtpdesk.render.captions import Key
from rtpdesk.render.drawing import Drawing
from rtpdesk.studies.charts import Axis, Marker, Plot, Series

# Smoothing a longer line takes Qt longer than a frame.
_MOST_SMOOTHED = 600


def draw_plot(plot: Plot, look: Look) -> Drawing:
    item = plot_item(NumberAxis("bottom", plot.x, look), NumberAxis("left", plot.y, look))
    item.getAxis("bottom").setLogMode(plot.x.log)
    item.getAxis("left").setLogMode(plot.y.log)
    item.getAxis("left").setGrid(150)
    xs, ys, floor = [], [], None
    for series in plot.series:
        x, y = _outline(series)
        if series.style == "stack":
            below = np.zeros_like(y) if floor is None else floor
            y = floor = below + np.nan_to_num(y)
            x, y = np.append(x, x[::-1]), np.append(y, below[::-1])
        xs.append(_placed(x, plot.x))
        ys.append(_placed(y, plot.y))
        item.addItem(_graphic(series, xs[-1], ys[-1], look, 20 if plot.is_map else 9), ignoreBounds=True)
    for name in ("bottom", "left") if plot.is_map else ():
        item.hideAxis(name)
    for marker in plot.markers:
        if marker.axis == "point":
            item.addItem(text := pg.TextItem(marker.label, look.theme.ink, anchor=(0.5, 1.3)), ignoreBounds=True)
            text.setPos(marker.value, marker.y)
            continue
        axis = plot.x if marker.axis == "x" else plot.y
        (xs if marker.axis == "x" else ys).append(place := _placed(np.array([marker.value]), axis))
        item.addItem(_marker(marker, float(place[0]), axis, look), ignoreBounds=True)
    _frame(item, plot, xs, ys)
    keys = [Key(each.label, look.theme.colour(each.colour), each.style) for each in plot.series if each.label]
    return Drawing(
        item, keys if len(keys) > 1 else [], lambda x, _: [] if plot.is_map else list(_read_out(plot, x, look))
    )


def _placed(values: Floats, axis: Axis) -> Floats:
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values


def _outline(series: Series) -> tuple[Floats, Floats]:
    if series.width is None:
        return np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    return np.column_stack([series.x, series.x + series.width]).ravel(), np.repeat(series.y, 2).astype(float)


def _graphic(series: Series, x: Floats, y: Floats, look: Look, dot: int) -> Any:
    colour = look.theme.colour(series.colour)
    if series.style == "stack":
        area = QGraphicsPathItem(pg.arrayToQPath(x, y))
        area.setPen(Qt.PenStyle.NoPen)
        area.setBrush(colour)
        return area
    if series.style == "blocks":
        # The outline keeps a block that costs nothing in sight.
        return pg.BarGraphItem(
            x0=x[::2], x1=x[1::2], y0=0, height=y[::2], brush=colour, pen=pg.mkPen(colour, width=2 * look.pen_scale)
        )
    if series.style == "points" or np.isfinite(y).sum() == 1:
        seen = np.isfinite(x) & np.isfinite(y)
        return pg.ScatterPlotItem(
            x[seen], y[seen], size=dot * look.pen_scale, brush=colour, pen=look.theme.paper, antialias=True
        )
    if series.style == "steps" and len(y) > 2:
        turns = np.concatenate([[True], (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:]), [True]])
        x, y = x[turns], y[turns]
    pen = pg.mkPen(
        colour,
        width=2 * look.pen_scale,
        style=Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine,
    )
    return pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=series.width is None and len(x) < _MOST_SMOOTHED)


def _marker(marker: Marker, place: float, axis: Axis, look: Look) -> Any:
    pen, fill = pg.mkPen(look.theme.ink, width=look.pen_scale, style=Qt.PenStyle.DashLine), QColor(look.theme.paper)
    fill.setAlpha(215)
    text = f"{marker.label} {look.amount(marker.value, axis)}".replace("{", "{{").replace("}", "}}")
    upright = marker.axis == "x"
    options = {"color": look.theme.ink, "fill": fill, "position": 0.98 if upright else 0.01}
    options["anchors"] = [(0, 0), (1, 0)] if upright else [(0, 0), (0, 1)]
    line = pg.InfiniteLine(place, angle=90 if upright else 0, pen=pen, label=text, labelOpts=options)
    line.label.setFont(look.font)
    return line


def _frame(item: Any, plot: Plot, xs: list[Floats], ys: list[Floats]) -> None:
    (left, right), (low, high) = _extent(xs), _extent(ys)
    if not plot.y.log and any(each.width is not None for each in plot.series):
        low, high = min(low, 0.0), max(high, 0.0)
    high = high if plot.y_top is None else plot.y_top
    spare = 0.06 * (high - low) or 0.05 * abs(high) or 1.0
    side = 0.02 * (right - left) * any(each.width is None for each in plot.series) if right > left else 1.0
    spare, side = (0.4, 0.3) if plot.is_map else (spare, side)
    item.setRange(xRange=(left - side, right + side), yRange=(low - spare * (low != 0 or 0.1), high + spare), padding=0)


def _extent(arrays: list[Floats]) -> tuple[float, float]:
    values = np.concatenate([np.zeros(0), *arrays])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)


def _read_out(plot: Plot, place: float, look: Look) -> Iterator[str]:
    x = math.pow(10, min(place, 300)) if plot.x.log else place
    found = [(series, at) for series in plot.series if (at := _point_at(series, x)) is not None]
    if not found:
        return
    first, at = found[0]
    start = float(first.x[at])
    until = "" if first.width is None else f" to {look.amount(start + first.width[at], plot.x)}"
    yield f"{plot.x.label}: {look.amount(start, plot.x)}{until}"
    for series, index in reversed(found):
        elsewhere = series.width is None and series.x[index] != start
        if series.label and np.isfinite(series.y[index]) and (series.y[index] or series.style != "stack"):
            where = f" at {look.amount(series.x[index], plot.x)}" if elsewhere else ""
            yield f"{series.label}: {look.amount(series.y[index], plot.y)}{where}"


def _point_at(series: Series, x: float) -> int | None:
    if series.width is None:
        return int(np.nan_to_num(abs(series.x - x), nan=np.inf).argmin()) if len(series.x) else None
    within = np.flatnonzero((series.x <= x) & (x < series.x + series.width))
    return int(within[0]) if within.size else None
