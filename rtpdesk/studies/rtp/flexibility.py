"""Tables and charts of storage, load shifting and contract limits."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.studies.charts import Axis, Bars, BarSeries, ByDay, Chart, Plot, Series
from rtpdesk.studies.result import Field, ResultTable, period_fields
from rtpdesk.studies.rtp.accounts import Books

_COLUMNS = (
    ("name", "Name", ""),
    ("limit", "Limit", ""),
    ("allowed", "Allowed", ""),
    ("used", "Most used", ""),
    ("value", "Value of one more", "$"),
)


def flexibility_tables(books: Books) -> Iterator[ResultTable]:
    hours, order = books.timeline.weighted_hours, books.timeline.input_order
    if books.stores:
        fields = (
            Field("name", "Store", [each.store.name for each in books.stores]),
            Field("charged_mwh", "Taken in", [float(hours @ each.charge_mw) for each in books.stores], "MWh"),
            Field("discharged_mwh", "Given out", [float(hours @ each.discharge_mw) for each in books.stores], "MWh"),
            Field(
                "rent", "Earnings", [each.rent for each in books.stores], "$", "Sales less purchases, at these prices."
            ),
        )
        yield ResultTable("storage", "Storage", "What each store moves and earns.", fields)
    if limits := list(_limits(books)):
        columns = tuple(
            Field(name, label, values, unit)
            for (name, label, unit), values in zip(_COLUMNS, zip(*limits, strict=True), strict=True)
        )
        yield ResultTable(
            "limits", "Other limits", "What easing each by one would be worth over the contract period.", columns
        )
    if moved := [Field(name, label, values[order], unit) for name, label, values, unit in _moved(books)]:
        yield ResultTable(
            "shifts", "Energy moved", "Storage and load made up, by period.", (*period_fields(books.timeline), *moved)
        )


def flexibility_charts(books: Books) -> Iterator[Chart]:
    timeline = books.timeline
    flows = [(label, values) for _, label, values, unit in _moved(books) if unit == "MW"][:10]
    if flows:
        series = tuple(
            Series(label, timeline.start_hours, mw, "steps", at, timeline.hours) for at, (label, mw) in enumerate(flows)
        )
        yield ByDay(Plot("Storage output and load made up", Axis("Hour of the day"), Axis("Power", "MW"), series))
    if limits := sorted(_limits(books), key=lambda row: -row[2] * row[4])[:12]:
        worth = BarSeries("Worth", np.array([allowed * value for _, _, allowed, _, value in limits]))
        yield Bars(
            "Each limit, times the value of one more",
            tuple(f"{limit}: {name}" for name, limit, *_ in limits),
            Axis("Rent", "$"),
            (worth,),
        )


def _moved(books: Books) -> Iterator[tuple[str, str, Floats, str]]:
    for each in books.stores:
        yield f"{each.store.name}_mw", each.store.name, each.discharge_mw - each.charge_mw, "MW"
        yield f"{each.store.name}_mwh", f"{each.store.name} level", each.level_mwh, "MWh"
    for load in (each for each in books.loads if each.resource.makeup):
        yield f"{load.resource.name}_makeup", f"{load.resource.name} made up", load.makeup_mw, "MW"


def _limits(books: Books) -> Iterator[tuple[str, str, float, float, float]]:
    timeline = books.timeline
    for store in books.stores:
        used = {
            "power_mw": ("MW", max(store.charge_mw.max(), store.discharge_mw.max())),
            "energy_mwh": ("MWh held", store.level_mwh.max()),
        }
        for key, (label, most) in used.items():
            if np.isfinite(allowed := getattr(store.store, key)):
                yield store.store.name, label, float(allowed), float(most), store.own_best.values.get(key, np.nan)
    for each in (each for each in books.accounts if each.resource.flexible):
        resource = each.resource
        used = {
            "daily_limit": (
                "MWh a day",
                timeline.by_day(timeline.hours * each.output_mw).max() / (resource.count or 1),
            ),
            "max_events": ("Events", timeline.weight @ each.daily),
            "max_hours": (
                "Hours",
                timeline.weighted_hours @ (each.output_mw / np.maximum(resource.capacity_mw, 1e-12)),
            ),
            "makeup_mw": ("MW made up", each.makeup_mw.max()),
        }
        for key, (label, most) in used.items():
            if np.isfinite(allowed := getattr(resource, key)):
                yield resource.name, label, float(allowed), float(most), each.own_best.values.get(key, np.nan)
