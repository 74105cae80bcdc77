"""Charts as plain data, which the window draws and the project file stores.

There are three things to draw: a Plot, Bars and a HeatMap. ByDay and MeritOrder each stand for many plots, and give
the one for the period that the user has chosen.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.timeline import Timeline

# A colour is a place in the renderer's palette of PALETTE_SIZE colours, or one of these.
PALETTE_SIZE = 12
INK = -1
GREY = -2

MOST_HEAT_COLUMNS = 288


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    """A $ stands for the currency. Values in % are fractions."""
    log: bool = False
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Series:
    """A NaN in y leaves a gap.

    line, dashed, points: y against x.
    steps: y holds from x for `width`.
    stack: steps, filled, on top of the stack series before it.
    blocks: a filled rectangle from x for `width`, as high as y.
    """

    label: str
    x: Floats
    y: Floats
    style: Literal["line", "dashed", "points", "steps", "stack", "blocks"] = "line"
    colour: int = 0
    width: Floats | None = None


@dataclass(frozen=True)
class Marker:
    """A labelled line across the plot, at a value of x or of y; or a label at a point."""

    label: str
    axis: Literal["x", "y", "point"]
    value: float
    y: float = 0.0


@dataclass(frozen=True, eq=False)
class Plot:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    markers: tuple[Marker, ...] = ()
    y_top: float | None = None
    """Where to cut the view off, when a few high values would flatten the rest."""
    is_map: bool = False
    """Its axes mean nothing, and are not drawn."""


@dataclass(frozen=True, eq=False)
class BarSeries:
    label: str
    values: Floats
    colour: int = 0


@dataclass(frozen=True, eq=False)
class Bars:
    """Horizontal bars, a row for each category, so that long names fit."""

    title: str
    categories: tuple[str, ...]
    value: Axis
    series: tuple[BarSeries, ...]
    stacked: bool = False


@dataclass(frozen=True, eq=False)
class HeatMap:
    title: str
    x_label: str
    y_label: str
    columns: tuple[str, ...]
    rows: tuple[str, ...]
    value: Axis
    values: Floats
    """By row and column, first row at the top. NaN is an empty cell."""
    periods: Ints | None = None
    """The period that a click on each cell chooses; -1 for none."""


@dataclass(frozen=True, eq=False)
class Calendar:
    """The periods that the user may choose from, and the one shown first."""

    days: tuple[str, ...]
    day: Ints
    periods: tuple[str, ...]
    first_shown: int = 0
    start_hours: Floats | None = None


@dataclass(frozen=True, eq=False)
class ByDay:
    """A plot whose series have a point for every period, shown one day at a time."""

    plot: Plot

    def at(self, calendar: Calendar, period: int) -> Plot:
        day = calendar.day[period]
        kept = calendar.day == day
        series = tuple(
            replace(each, x=each.x[kept], y=each.y[kept], width=None if each.width is None else each.width[kept])
            for each in self.plot.series
        )
        shown = tuple(each for each in series if each.style != "stack" or each.y.any())
        return replace(self.plot, title=f"{self.plot.title}: {calendar.days[day]}", series=shown)


@dataclass(frozen=True, eq=False)
class MeritOrder:
    """The supply curve of every period, shown one period at a time with its load and price."""

    title: str
    groups: tuple[str, ...]
    colours: tuple[int, ...]
    group: Ints
    """By step."""
    mw: Floats
    cost: Floats
    """Both by period and step."""
    load_mw: Floats
    price: Floats

    def at(self, calendar: Calendar, period: int) -> Plot:
        order = np.argsort(self.cost[period], kind="stable")
        width, cost = self.mw[period, order].astype(float), self.cost[period, order].astype(float)
        left = np.cumsum(width) - width
        # What lies far beyond the load would only squeeze the rest.
        width = np.minimum(width, 1.2 * self.load_mw[period] - left)
        order, left, width, cost = (each[width > 0] for each in (order, left, width, cost))
        series = tuple(
            Series(label, left[own], cost[own], "blocks", colour, width[own])
            for index, (label, colour) in enumerate(zip(self.groups, self.colours, strict=True))
            if (own := self.group[order] == index).any()
        )
        price = float(self.price[period])
        return Plot(
            f"{self.title}: {calendar.days[calendar.day[period]]}, period {calendar.periods[period]}",
            Axis("Supply and curtailment", "MW"),
            Axis("Cost", "$/MWh"),
            series,
            (Marker("Load", "x", float(self.load_mw[period])), Marker("Price", "y", price)),
            y_top=1.5 * price if 0 < 1.5 * price < cost.max(initial=0) else None,
        )


Drawable: TypeAlias = Plot | Bars | HeatMap
Chart: TypeAlias = Drawable | ByDay | MeritOrder


def drawable(chart: Chart, calendar: Calendar | None, period: int) -> Drawable:
    if isinstance(chart, ByDay | MeritOrder):
        assert calendar is not None, "a result with such charts has a calendar"
        return chart.at(calendar, period)
    return chart


def calendar_of(timeline: Timeline, first_shown: int) -> Calendar:
    return Calendar(timeline.days, timeline.day, tuple(map(str, timeline.periods)), first_shown, timeline.start_hours)


def duration_curve(title: str, hours: Floats, values: Floats, axis: Axis) -> Plot:
    order = np.argsort(-values, kind="stable")
    series = Series(axis.label, np.cumsum(hours[order]) - hours[order], values[order], "steps", width=hours[order])
    return Plot(title, Axis(f"Hours at or above that {axis.label.lower()}"), axis, (series,))


def day_by_hour(title: str, timeline: Timeline, values: Floats, axis: Axis) -> HeatMap:
    """Columns are equal slices of the day, so periods of any length line up by the clock."""
    ends = timeline.start_hours + timeline.hours
    width = max(min(float(timeline.hours.min()), 1.0), float(ends.max()) / MOST_HEAT_COLUMNS)
    starts = np.arange(math.ceil(ends.max() / width - 1e-9)) * width
    periods = timeline.periods_at(starts)
    cells = np.where(periods >= 0, values[periods], np.nan)
    return HeatMap(title, "Hour of the day", "", tuple(f"{x:.4g}" for x in starts), timeline.days, axis, cells, periods)


def convergence(bounds: list[tuple[float, float]], value: Axis) -> Plot:
    """Lower and upper bounds by round. The window draws the same plot while a study runs."""
    values = np.array(bounds, dtype=float).reshape(-1, 2)
    values[~np.isfinite(values)] = math.nan
    rounds = np.arange(1.0, len(values) + 1)
    series = (Series("Upper bound", rounds, values[:, 1], colour=1), Series("Lower bound", rounds, values[:, 0]))
    return Plot("Bounds closing in", Axis("Round", whole=True), value, series)
