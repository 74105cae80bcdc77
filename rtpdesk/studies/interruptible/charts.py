"""The result's charts."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.studies.charts import GREY, INK, Axis, Bars, BarSeries, Chart, Plot, Series
from rtpdesk.studies.interruptible.inputs import Inputs
from rtpdesk.studies.interruptible.menu import Menu
from rtpdesk.studies.result import picked

POWER = Axis("Power", "MW")
_MOST_CURVES, _MOST_COLOURS, _MOST_BARS = 8, 10, 16


def charts(inputs: Inputs, menu: Menu, trial_prices: Floats) -> Iterator[Chart]:
    yield _bid_prices(inputs, menu)
    held = menu.by_group(menu.held_mw)
    largest = np.sort(np.argsort(-held.sum(axis=1))[:_MOST_BARS])
    title = "Who takes what" + f": the {_MOST_BARS} largest groups" * (len(held) > _MOST_BARS)
    yield Bars(title, tuple(picked(inputs.groups, largest)), POWER, _by_contract(menu, held[largest]), stacked=True)
    served = _by_contract(menu, (menu.served * menu.sold_mw[:, None]).T)
    extra = [BarSeries("Extra demand", menu.extra_mw.sum(axis=0), INK)] * bool(menu.extra_mw.any())
    cut = BarSeries("Cut", menu.sold_mw @ ~menu.served, GREY)
    yield Bars(
        "Who is served in each contingency", tuple(inputs.contingencies), POWER, (*served, *extra, cut), stacked=True
    )
    yield _trials(menu, trial_prices)


def _by_contract(menu: Menu, mw: Floats) -> tuple[BarSeries, ...]:
    """Neighbouring contracts share a colour where there are too many to tell apart."""
    bands = np.array_split(np.arange(len(menu.served)), max(min(len(menu.served), _MOST_COLOURS), 1))
    return tuple(
        BarSeries(menu.names[band[0]] + f" to {band[-1] + 1}" * (len(band) > 1), mw[:, band].sum(axis=1), colour)
        for colour, band in enumerate(bands)
        if len(band)
    )


def _bid_prices(inputs: Inputs, menu: Menu) -> Plot:
    groups = menu.market.groups
    shown = np.sort(np.argsort(-groups.mw, kind="stable")[:_MOST_CURVES])
    lowest = float(menu.reliability.min(initial=1))
    reliability = np.linspace(max(lowest - 0.1 * (1 - lowest) - 0.005, 1e-3), 1, 120)
    bids = groups.of(shown).bid(reliability[:, None], (menu.group_surplus / groups.mw)[shown])[0]
    curves = (
        Series(inputs.groups[g], reliability, np.where(bid >= 0, bid, np.nan), colour=at)
        for at, (g, bid) in enumerate(zip(shown, bids.T, strict=True))
    )
    series = (*curves, Series("Contracts", menu.reliability, menu.price, "points", INK))
    return Plot("What each group would pay", Axis("Reliability", "%"), Axis("Bid price", "$/MWh"), series)


def _trials(menu: Menu, trial_prices: Floats) -> Plot:
    rounds = np.arange(float(len(trial_prices)))
    shown = np.unique(np.linspace(0, len(menu.served) - 1, min(len(menu.served), 5)).astype(int))
    series = [Series(menu.names[at], rounds, trial_prices[:, at], colour=colour) for colour, at in enumerate(shown)]
    exact = [
        Series("Exact" * bool(at == shown[-1]), rounds[[0, -1]], menu.price[[at, at]], "dashed", INK) for at in shown
    ]
    return Plot(
        "Trial prices against the exact ones", Axis("Round", whole=True), Axis("Price", "$/MWh"), (*series, *exact)
    )
