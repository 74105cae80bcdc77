"""From a project to a result."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.model.formatting import counted, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.contracts.market import Market
from rtpdesk.solvers.contracts.menu import EXACT, best_menu, firm_only, loss_without, merged, trial_prices
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.interruptible.charts import charts
from rtpdesk.studies.interruptible.checks import checks
from rtpdesk.studies.interruptible.inputs import read_inputs
from rtpdesk.studies.interruptible.menu import Menu
from rtpdesk.studies.interruptible.settings import Settings
from rtpdesk.studies.interruptible.tables import tables
from rtpdesk.studies.result import Figure, Result

CONVERGED = 0.01


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    inputs, bracket = read_inputs(project, settings, progress), Bracket(progress, EXACT)
    market, place = merged(inputs.market)
    progress.stage("Finding the menu")
    best, firm = best_menu(market, bracket), firm_only(market, bracket)
    menu, firm_menu = Menu.of(inputs.market, place, best), Menu.of(inputs.market, place, firm)
    contracts, losses = _in_merged_market(menu.served, place), []
    progress.stage("Trying the menu without each contract")
    for contract in contracts:
        losses.append(loss_without(market, best, contract, bracket))
        progress.advance(len(losses) / len(contracts))
    trials = _trials(market, contracts, int(settings.trials))
    miss = float(
        abs(trials[-1] - menu.price).max(initial=0)
        / (menu.price.max(initial=0) or market.groups.curves.reference_price.max())
    )
    welfare, firm_welfare = best.welfare(market), firm.welfare(market)
    warnings = list(inputs.warnings)
    if miss > CONVERGED:
        warnings.append(
            f"The trial prices have not converged: after {counted(settings.trials, 'round')} they are up to "
            f"{number(100 * miss, 2)}% of the highest price away. They are an illustration; the menu is exact."
        )
    return Result(
        status="optimal",
        conclusion=_conclusion(menu, firm_menu, welfare - firm_welfare, project.currency),
        figures=(
            *_figures(menu, firm_menu, welfare, firm_welfare),
            Figure(
                "trial_error", "Error of the trial prices", miss, "%", "The largest, as a share of the highest price."
            ),
        ),
        sheets=tuple(tables(inputs, menu, firm_menu, losses)),
        charts=tuple(charts(inputs, menu, trials)),
        checks=tuple(checks(menu, welfare)),
        warnings=tuple(warnings),
    )


def _in_merged_market(served: Flags, place: Ints) -> Flags:
    places, first = np.unique(place, return_index=True)
    return served[:, first[places >= 0]]


def _trials(market: Market, contracts: Flags, rounds: int) -> Floats:
    """The contracts' prices, by round."""
    if not len(contracts):
        return np.zeros((1, 0))
    return ((trial_prices(market, contracts, rounds) + market.fuel_cost) * market.probability) @ contracts.T


def _figures(menu: Menu, firm: Menu, welfare: float, firm_welfare: float) -> Iterator[Figure]:
    yield Figure("welfare", "Welfare", welfare, "$/h", "Expected utility less interruption losses and fuel.")
    yield Figure("welfare_gain", "Gain over firm only", max(welfare - firm_welfare, 0), "$/h", "In welfare.", True)
    yield Figure("sold_mw", "Sold", float(menu.sold_mw.sum()), "MW", "Under all the contracts.", True)
    yield Figure(
        "revenue", "Revenue", float(menu.payment.sum()), "$/h", "With the expected charge for extra demand.", True
    )
    yield Figure("unused_mw", "Unused capacity", round(menu.unused_mw, 6), "MW", "On average.", True)
    yield Figure("fuel_cost", "Fuel cost", menu.fuel_cost, "$/h", "Expected.")
    yield Figure(
        "consumer_surplus", "Customers' surplus", float(menu.surplus.sum()), "$/h", "Their benefit less what they pay."
    )
    about = "If only the most reliable step that has supply were sold."
    yield Figure(
        "firm_only_price", "Price with firm only", float(firm.price[0]) if len(firm.price) else None, "$/MWh", about
    )
    yield Figure("firm_only_welfare", "Welfare with firm only", firm_welfare, "$/h", about)
    yield Figure("firm_only_unused_mw", "Unused with firm only", round(firm.unused_mw, 6), "MW", about)


def _conclusion(menu: Menu, firm: Menu, gain: float, currency: str) -> str:
    if not len(menu.price):
        return "No contract sells: no group values power above its fuel cost and the risk of interruption."
    high, low = (
        f"{quantity(menu.price[at], '$/MWh', currency)} at {quantity(menu.reliability[at], '%')}" for at in (0, -1)
    )
    sell = (
        f"Sell one contract, for {high} reliability."
        if high == low
        else f"Sell {len(menu.price)} contracts, from {high} reliability to {low}."
    )
    if not len(firm.price):
        return f"{sell} Firm power alone would not sell."
    price = quantity(firm.price[0], "$/MWh", currency)
    return (
        f"{sell} Firm power alone would cost {price}, leave {quantity(round(firm.unused_mw, 6), 'MW')} unused "
        f"and lose {quantity(max(round(gain, 6), 0), '$/h', currency)}."
    )
