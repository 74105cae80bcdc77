"""The result's charts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.pricing.system import System
from rtpdesk.studies.charts import (
    GREY,
    INK,
    PALETTE_SIZE,
    Axis,
    ByDay,
    Chart,
    MeritOrder,
    Plot,
    Series,
    convergence,
    day_by_hour,
    duration_curve,
)
from rtpdesk.studies.rtp.accounts import Account, Books
from rtpdesk.studies.rtp.flexibility import flexibility_charts

PRICE, HOUR, COST = Axis("Price", "$/MWh"), Axis("Hour of the day"), Axis("Total cost", "$")


@dataclass(frozen=True)
class Group:
    """What one colour stands for, in every chart."""

    label: str
    colour: int
    members: list[Account]


def charts(books: Books, system: System, bounds: list[tuple[float, float]]) -> Iterator[Chart]:
    timeline, groups = books.timeline, _groups(books)

    yield ByDay(
        Plot(
            "Price by hour",
            HOUR,
            PRICE,
            (Series("Price", timeline.start_hours, books.price, "steps", 0, timeline.hours),),
        )
    )
    yield _supply_curve(books, system, groups)
    yield from dispatch_charts([books])
    yield from flexibility_charts(books)
    yield day_by_hour("Price by day and hour", timeline, books.price, PRICE)
    yield duration_curve("Price duration", timeline.weighted_hours, books.price, PRICE)
    yield convergence(bounds, COST)


def dispatch_charts(plans: list[Books]) -> Iterator[ByDay]:
    """For plans of the same resources, in the colours of the first."""
    timeline, place = plans[0].timeline, {each: at for at, each in enumerate(plans[0].accounts)}

    def stack(label: str, parts: list[Floats], colour: int) -> Series:
        return Series(label, timeline.start_hours, sum(parts, np.zeros(len(timeline))), "stack", colour, timeline.hours)

    for books in plans:
        series = [
            stack(g.label, [books.accounts[place[each]].output_mw for each in g.members], g.colour)
            for g in _groups(plans[0])
        ]
        series.append(stack("From storage", [each.discharge_mw for each in books.stores], INK))
        series.append(Series("Load", timeline.start_hours, books.load_mw, "steps", INK, timeline.hours))
        yield ByDay(Plot("Dispatch and curtailment", HOUR, Axis("Power", "MW"), tuple(series)))


def _groups(books: Books) -> list[Group]:
    """The largest units, steadiest at the bottom, and then curtailment. The rest share a colour."""
    curtailable = [each for each in books.loads if each.resource.step_mw.any() and not each.resource.responds]
    named_loads = min(len(curtailable), max(PALETTE_SIZE - len(books.units), 3))
    units, other_units = _largest(books.units, PALETTE_SIZE - named_loads)
    loads, other_loads = _largest(curtailable, named_loads - (len(curtailable) > named_loads))
    units.sort(key=lambda each: -each.energy_mwh / (float(each.output_mw.max()) or 1.0))
    groups = [Group(each.resource.name, colour, [each]) for colour, each in enumerate(units)]
    groups.append(Group("Other units", GREY, other_units))
    groups += [Group(f"{each.resource.name} curtailed", at, [each]) for at, each in enumerate(loads, len(units))]
    groups.append(Group("Other curtailment" if loads else "Curtailment", PALETTE_SIZE - 1, other_loads))
    return [group for group in groups if group.members]


def _largest(accounts: list[Account], count: int) -> tuple[list[Account], list[Account]]:
    ranked = sorted(accounts, key=lambda each: -each.energy_mwh)
    return ranked[:count], ranked[count:]


def _supply_curve(books: Books, system: System, groups: list[Group]) -> MeritOrder:
    """Minimum output comes first, at no cost, as it flows whatever the price."""
    group_of = {each: index for index, group in enumerate(groups) for each in group.members}
    group = np.array([group_of.get(each, len(groups) + 1) for each in books.accounts])
    committed = np.column_stack([each.daily for each in books.accounts])[system.day]
    limit_price = np.array([each.limit_price for each in books.accounts])
    mw = np.column_stack([(system.min_mw * committed).sum(axis=1), system.step_mw * committed[:, system.owner]])
    cost = np.column_stack([np.zeros(len(mw)), system.step_cost + limit_price[system.owner]])
    used = mw.any(axis=0)
    return MeritOrder(
        "Supply curve",
        (*(each.label for each in groups), "Minimum output", "Price response"),
        (*(each.colour for each in groups), INK, PALETTE_SIZE - 2),
        np.append(len(groups), group[system.owner])[used],
        mw[:, used].astype(np.float32),
        cost[:, used].astype(np.float32),
        books.load_mw
        + sum(each.output_mw - each.curtailed_mw for each in books.loads)
        - sum(each.discharge_mw - each.charge_mw for each in books.stores),
        books.price,
    )
