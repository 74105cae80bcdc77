"""The result's tables."""

from collections.abc import Callable, Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.studies.result import YEAR_HOURS, Field, ResultTable, Value, period_fields
from rtpdesk.studies.rtp.accounts import Account, Books
from rtpdesk.studies.rtp.flexibility import flexibility_tables


def tables(books: Books) -> Iterator[ResultTable]:
    curtailable = [each for each in books.loads if each.resource.step_mw.any() and not each.resource.responds]
    yield _prices(books)
    if books.units:
        yield _units(books)
    yield _loads(books)
    if books.units:
        yield _investment(books)
    if limited := [each for each in books.accounts if np.isfinite(each.resource.energy_limit)]:
        yield _limits(limited)
    yield from flexibility_tables(books)
    yield _by_period(books, "dispatch", "Dispatch", "Each unit's output.", books.units)
    if curtailable:
        yield _by_period(books, "curtailment", "Curtailment", "What each load goes without.", curtailable)
    yield _commitment(books, curtailable)


def _prices(books: Books) -> ResultTable:
    order = books.timeline.input_order
    spilled = books.supply_mw + books.curtailed_mw - books.load_mw
    fields = (
        *period_fields(books.timeline),
        Field("price", "Price", books.price[order], "$/MWh"),
        Field("hours", "Length", books.timeline.hours[order], "h"),
        Field("load_mw", "Load", books.load_mw[order], "MW", "Demand on real-time prices, before curtailment."),
        Field("supply_mw", "Supply", books.supply_mw[order], "MW"),
        Field("curtailed_mw", "Curtailed", _tidy(books.curtailed_mw, books)[order], "MW"),
        Field("spilled_mw", "Spilled", _tidy(spilled, books)[order], "MW", "Minimum output that nobody needs."),
    )
    return ResultTable("prices", "Prices", "The price in each period, and the balance that it strikes.", fields)


def _by_period(books: Books, name: str, label: str, help: str, accounts: list[Account]) -> ResultTable:
    order = books.timeline.input_order
    columns = (
        Field(f"{each.resource.name}_mw", each.resource.name, _tidy(each.output_mw, books)[order], "MW")
        for each in accounts
    )
    return ResultTable(name, label, help, (*period_fields(books.timeline), *columns))


def _commitment(books: Books, curtailable: list[Account]) -> ResultTable:
    fields = (
        Field("day", "Day", books.timeline.days),
        *(Field(f"{each.resource.name}_on", each.resource.name, each.daily.round(9)) for each in books.units),
        *(Field(f"{each.resource.name}_ready", each.resource.name, each.daily.round(9)) for each in curtailable),
    )
    help = "How many of each unit are committed, and how much of each load stands ready to curtail."
    return ResultTable("commitment", "Commitment", help, fields)


def _units(books: Books) -> ResultTable:
    column = _columns(books.units)
    fields = (
        column("name", "Unit", lambda each: each.resource.name),
        column("committed", "Taken on", lambda each: round(each.annual, 9), "", "How many the contract period keeps."),
        column("energy_mwh", "Energy", lambda each: each.energy_mwh, "MWh"),
        column("payment", "Payment", lambda each: each.earnings, "$", "Its output at the real-time prices."),
        column("cost", "Cost", lambda each: each.cost, "$", "Energy, daily and annual costs."),
        column("rent", "Rent", lambda each: _money(each.rent, books), "$", "Payment less cost."),
        column("forgone", "Forgone", lambda each: _forgone(each, books), "$", _FORGONE),
    )
    return ResultTable("units", "Units", "What each unit supplies, is paid and keeps.", fields)


def _loads(books: Books) -> ResultTable:
    column = _columns(books.loads)
    fields = (
        column("name", "Load", lambda each: each.resource.name),
        column("service", "Service", _service),
        column("subscribed", "Subscribed", _subscribed, "%", "The share of the load that signs up to curtail."),
        column("other_service", "On other service", lambda each: round(each.other, 9), "%"),
        column("energy_mwh", "Energy", lambda each: each.served_mwh, "MWh", "Served on real-time prices."),
        column("curtailed_mwh", "Curtailed", lambda each: 0.0 if each.resource.responds else each.energy_mwh, "MWh"),
        column("payment", "Payment", lambda each: each.bill, "$", "Its bill at the real-time prices."),
        column("cost", "Curtailment cost", lambda each: each.cost, "$", "Outage, event and subscription costs."),
        column("other_cost", "Other service cost", lambda each: each.other_cost, "$"),
        column("rent", "Saving", lambda each: _money(each.rent, books), "$", "Against buying all its demand."),
        column("forgone", "Forgone", lambda each: _forgone(each, books), "$", _FORGONE),
    )
    return ResultTable("loads", "Customers", "Who subscribes, and what each load uses, pays and saves.", fields)


def _limits(limited: list[Account]) -> ResultTable:
    column = _columns(limited)
    fields = (
        column("name", "Name", lambda each: each.resource.name),
        column("kind", "Kind", lambda each: "load" if each.resource.is_load else "unit"),
        column("limit_mwh", "Limit", lambda each: float(each.resource.energy_limit * each.resource.count), "MWh"),
        column("used_mwh", "Used", lambda each: each.energy_mwh, "MWh"),
        column("value", "Value of a further MWh", lambda each: each.limit_price, "$/MWh"),
    )
    return ResultTable("energy_limits", "Energy limits", "What it would be worth to ease each energy limit.", fields)


def _investment(books: Books) -> ResultTable:
    """Section 2.3."""
    hours = float(books.timeline.weighted_hours.sum())
    years = 1.0 if abs(hours - YEAR_HOURS) <= 24 else hours / YEAR_HOURS
    column = _columns([each for each in books.units if each.resource.rated_mw > 0])
    fields = (
        column("name", "Unit", lambda each: each.resource.name),
        column("capacity_mw", "Capacity", lambda each: float(each.resource.rated_mw), "MW"),
        column("rent", "Rent of a further unit", lambda each: _money(each.best_rent, books), "$"),
        column(
            "capital_cost_per_kw",
            "Capital cost it would repay",
            lambda each: float(_money(each.best_rent, books) / years / (1000 * each.resource.rated_mw)),
            "$/kW a year",
        ),
    )
    help = "A further unit is worth building if its yearly capital cost is below this."
    scaled = "" if years == 1 else f" The {hours:,.6g} hours studied are scaled to a year."
    return ResultTable("investment", "Investment", help + scaled, fields)


_FORGONE = "At most this much more could be earned by ignoring the plan and following the prices."


def _columns(accounts: list[Account]) -> Callable[..., Field]:
    def column(name: str, label: str, value: Callable[[Account], Value], unit: str = "", help: str = "") -> Field:
        return Field(name, label, [value(each) for each in accounts], unit, help)

    return column


def _subscribed(account: Account) -> float:
    return round(account.annual, 9) if account.resource.step_mw.any() else 0.0


def _service(account: Account) -> str:
    other, subscribed = round(account.other, 9), _subscribed(account)
    if account.resource.responds:
        return "Follows its curve"
    if other:
        return "Other service" if other == 1 else "Split between services"
    if not account.resource.step_mw.any():
        return "Firm"
    return "Subscribes" if subscribed == 1 else "Subscribes in part" if subscribed else "Does not subscribe"


def _forgone(account: Account, books: Books) -> float:
    return _money(account.resource.count * account.best_rent - account.rent, books)


def _money(value: float, books: Books) -> float:
    """Rounding noise would read as a tiny profit or loss."""
    return float(value) if abs(value) > 1e-3 * books.negligible_money else 0.0


def _tidy(mw: Floats, books: Books) -> Floats:
    return np.where(mw > 1e-4 * books.negligible_mw, mw, 0.0)
