"""The result's tables."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.model.formatting import listing
from rtpdesk.solvers.contracts.menu import Loss
from rtpdesk.studies.interruptible.inputs import Inputs
from rtpdesk.studies.interruptible.menu import Menu
from rtpdesk.studies.result import YEAR_HOURS, Field, ResultTable, picked


def tables(inputs: Inputs, menu: Menu, firm: Menu, losses: list[Loss]) -> Iterator[ResultTable]:
    yield _contracts(inputs, menu)
    yield _holdings(inputs, menu)
    yield _groups(inputs, menu, firm)
    yield _contingencies(inputs, menu)
    fields = (
        Field("name", "Contract", menu.names),
        Field("welfare_lost", "Welfare lost", [each.welfare for each in losses], "$/h"),
        Field("at_least", "At least", [each.at_least for each in losses], "$/h", "From the present scarcity prices."),
        Field("at_most", "At most", [each.at_most for each in losses], "$/h", "From the prices without it."),
    )
    yield ResultTable(
        "dropping", "Dropping a contract", "What is lost without each, the others being priced again.", fields
    )
    yield _forms(inputs, menu)


def _contracts(inputs: Inputs, menu: Menu) -> ResultTable:
    possible = menu.market.probability > 0
    cut_in = [listing(picked(inputs.contingencies, ~each & possible), len(each)) or "never" for each in menu.served]
    fields = (
        Field("name", "Contract", menu.names),
        Field("reliability", "Reliability", menu.reliability, "%"),
        Field("hours_off", "Expected time off", YEAR_HOURS * (1 - menu.reliability), "h a year"),
        Field("price", "Price", menu.price, "$/MWh", "Per MWh contracted, delivered or not."),
        Field("scarcity_price", "Scarcity part", menu.scarcity_part, "$/MWh"),
        Field("fuel_price", "Fuel part", menu.fuel_part, "$/MWh"),
        Field("sold_mw", "Sold", menu.sold_mw, "MW"),
        Field("cut_in", "Cut in", cut_in),
    )
    return ResultTable("contracts", "Menu", "The contracts that sell, most reliable first.", fields)


def _holders(inputs: Inputs, menu: Menu) -> tuple[Field, Field]:
    return Field("group", "Group", picked(inputs.groups, menu.group)), Field(
        "contract", "Contract", picked(menu.names, menu.contract)
    )


def _holdings(inputs: Inputs, menu: Menu) -> ResultTable:
    fields = (
        *_holders(inputs, menu),
        Field("share", "Share of the group", menu.share, "%"),
        Field("mw", "Contracted", menu.held_mw, "MW"),
        Field("payment", "Payment", menu.payment, "$/h"),
        Field("surplus", "Surplus", menu.surplus, "$/h"),
    )
    return ResultTable(
        "holdings", "Who takes what", "A group splits where its members like two contracts equally.", fields
    )


def _groups(inputs: Inputs, menu: Menu, firm: Menu) -> ResultTable:
    fields = (
        Field("name", "Group", inputs.groups),
        Field("mw", "Contracted", menu.by_group(menu.held_mw).sum(axis=1), "MW"),
        Field("surplus", "Surplus", menu.group_surplus, "$/h"),
        Field("firm_only_mw", "With firm power only", firm.by_group(firm.held_mw).sum(axis=1), "MW"),
        Field("gain", "Gain over firm only", menu.group_surplus - firm.group_surplus, "$/h"),
    )
    return ResultTable("groups", "Groups", "Each group under the menu, and with firm power only.", fields)


def _contingencies(inputs: Inputs, menu: Menu) -> ResultTable:
    market, cut_mw = menu.market, menu.by_group(menu.held_mw) @ ~menu.served
    priced = (market.supply_mw > 0) & (market.probability > 0)
    fields = (
        Field("name", "Contingency", inputs.contingencies),
        Field("probability", "Probability", market.probability, "%"),
        Field("supply_mw", "Supply", market.supply_mw, "MW"),
        Field("delivered_mw", "Delivered", menu.delivered_mw, "MW"),
        Field("cut_mw", "Cut", cut_mw.sum(axis=0), "MW"),
        Field(
            "scarcity_price",
            "Scarcity price",
            np.where(priced, menu.scarcity_price, np.nan),
            "$/MWh",
            "What a further MWh would be worth.",
        ),
        Field("groups_cut", "Who is cut", [listing(picked(inputs.groups, each > 0), len(each)) for each in cut_mw.T]),
    )
    return ResultTable("contingencies", "Contingencies", "What happens in each, and what its supply is worth.", fields)


def _forms(inputs: Inputs, menu: Menu) -> ResultTable:
    """Section 4.3."""
    groups = menu.market.groups.of(menu.group)
    loss = groups.mw * groups.loss(menu.amount_mw / groups.mw) / menu.amount_mw
    premium = (1 - menu.reliability[menu.contract]) * loss
    fields = (
        *_holders(inputs, menu),
        Field("compensation", "Insured loss", loss, "$/MWh", "Paid on each MWh cut."),
        Field(
            "premium", "Insurance premium", premium, "$/MWh", "On each MWh contracted, on top of the contract's price."
        ),
        Field("firm_price", "Firm price", menu.price[menu.contract] + premium, "$/MWh"),
        Field("strike", "Buy-back price", loss, "$/MWh", "At which the supplier may call the firm energy back."),
    )
    help = "Each contract with fair insurance, or as firm power with a call. The expected payment is the same."
    return ResultTable("forms", "Insurance and calls", help, fields)
