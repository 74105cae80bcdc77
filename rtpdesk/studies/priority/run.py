"""From a project to a result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rtpdesk.model.formatting import counted, listing, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import build_timeline
from rtpdesk.solvers.priority import MOST_CUTS, Coarse, coarse_menus, continuous_tariff, design_charges
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.priority import inputs, tables
from rtpdesk.studies.priority.charts import charts
from rtpdesk.studies.priority.checks import checks
from rtpdesk.studies.priority.forms import forms
from rtpdesk.studies.priority.selection import KW, Selection, select
from rtpdesk.studies.priority.settings import Settings
from rtpdesk.studies.result import Check, Field, Figure, Offer, Result, ResultTable, picked
from rtpdesk.studies.spot import spot_prices

COMPARED_TIERS = 8


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    segments = inputs.read_segments(project["loads"], build_timeline(project, settings.days), settings.event_hours)
    menu, borrowed_checks, notes = _with_target(project, segments, settings, progress)
    selection = select(menu, segments, settings)
    tiers, customers = selection.tiers, tables.Customers.of(selection)
    coarse = coarse_menus(
        segments.valuations, tiers.interruptions, selection.target_mw, max(int(settings.tiers), COMPARED_TIERS)
    )
    often, above_least = continuous_tariff(segments.valuations, tiers.interruptions, selection.target_mw)
    continuous, short, yields = (
        (often, above_least + tiers.charge[-1]),
        _short_menu(selection, coarse, int(settings.tiers)),
        tables.yield_table(selection),
    )
    sheets = (
        tables.tiers_table(selection),
        tables.selection_table(selection),
        tables.customers_table(customers),
        forms(selection),
        tables.fuses_table(selection, customers),
        yields,
        tables.continuous_table(*continuous, settings.event_hours),
        tables.efficiency_table(coarse),
        short,
    )
    return Result(
        status="optimal",
        conclusion=_conclusion(selection, customers, project.currency),
        figures=tuple(_figures(selection, settings)),
        sheets=sheets,
        charts=tuple(charts(selection, customers, continuous, coarse, yields, project.currency)),
        checks=(
            *checks(selection, {each.name: each for each in sheets}, float(selection.payment.sum())),
            *borrowed_checks,
        ),
        warnings=(*_warnings(selection, coarse, project, settings), *notes),
        offers=tuple(_offers(project["menu"], menu, selection, short)),
    )


def _with_target(
    project: Project, segments: inputs.Segments, settings: Settings, progress: Progress
) -> tuple[Table, list[Check], list[str]]:
    menu, proof, notes = project["menu"], list[Check](), list[str]()
    if settings.target == "menu":
        inputs.require_relief_within_load(menu, segments)
        return menu, proof, notes
    hours = menu.numbers("interruptions_per_year") * settings.event_hours
    if settings.target == "contingencies":
        relief = inputs.relief_for_shortfalls(segments, project["contingencies"], hours)
    else:
        price, proof, notes = spot_prices(project, segments.timeline, settings.prices, settings.days, progress)
        relief = inputs.relief_for_prices(segments, price, hours)
    return replace(menu, columns={**menu.columns, "relief_mw": tuple(relief.tolist())}), proof, notes


def _short_menu(selection: Selection, coarse: Coarse, count: int) -> ResultTable:
    relief, often = coarse.relief_mw[count - 1], coarse.interruptions[count - 1]
    distinct = np.diff(often, prepend=-1.0) > 1e-9
    relief, often = relief[distinct], np.round(often[distinct], 9) + 0.0
    charge = design_charges(selection.segments.valuations, often, relief, often * np.nan)
    fields = (
        Field("name", "Tier", [f"Tier {number}" for number in range(1, len(often) + 1)]),
        Field("interruptions_per_year", "Interruptions", often, "a year"),
        Field("relief_mw", "Relief", relief, "MW"),
        Field("charge_per_kw", "Charge", charge / KW, tables.PER_KW),
    )
    return ResultTable(
        "short_menu", "Best short menu", "It meets the target by interrupting at random within each tier.", fields
    )


def _offers(typed: Table, menu: Table, selection: Selection, short: ResultTable) -> Iterator[Offer]:
    tiers = selection.tiers
    charge = (tiers.charge[tiers.order] / KW)[: menu.size]
    if menu is not typed or not np.allclose(charge, typed.numbers("charge_per_kw"), rtol=1e-12, atol=0):
        implied = [
            {"name": name, "interruptions_per_year": 0.0} for name in picked(tiers.names, tiers.order)[menu.size :]
        ]
        columns = {key: (*cells, *(row.get(key) for row in implied)) for key, cells in menu.columns.items()}
        designed = Table.of(
            "menu", columns | {"charge_per_kw": [float(f"{each:.14g}") for each in tiers.charge[tiers.order] / KW]}
        )
        if designed != typed:
            yield Offer("Use this design", "Write these charges and this target into the contract menu.", designed)
    if 1 < short.size < len(tiers.names):
        yield Offer(
            f"Use the best {short.size} tiers",
            "Replace the contract menu with the best short one.",
            Table.of("menu", dict(short)),
        )


def _figures(selection: Selection, settings: Settings) -> Iterator[Figure]:
    cost, each_time, tiers = (
        float(selection.interruption_cost.sum()),
        float(selection.event_cost.sum()),
        selection.tiers,
    )
    at_achieved, dependable = each_time * selection.random_at_achieved, float(selection.dependable_mw.sum())
    credits = float(selection.subscribed_mw @ (tiers.charge[0] - tiers.charge))
    yield Figure("revenue", "Revenue", float(selection.payment.sum()), "$", "Charges in a year.", True)
    yield Figure("interruption_cost", "Interruption cost", cost, "$", "What customers expect to lose in a year.", True)
    yield Figure("gain", "Gain over random cuts", at_achieved - cost, "$", "In a year, at the relief achieved.", True)
    yield Figure(
        "dependable_mw", "Dependable relief", dependable, "MW", "Interruptible load that is running when called.", True
    )
    yield Figure(
        "shortfall_mw", "Largest shortfall", float(selection.shortfall_mw.max()), "MW", "Of relief against the target."
    )
    yield Figure(
        "random_interruption_cost",
        "Random cuts, at the target",
        each_time * selection.random_at_target,
        "$",
        "Their cost in a year.",
    )
    yield Figure(
        "random_cost_at_achieved", "Random cuts, at the relief achieved", at_achieved, "$", "Their cost in a year."
    )
    yield Figure("credits", "Credits", credits, "$", "Revenue given up in a year, against the most reliable tier.")
    if settings.cutoff is not None:
        yield Figure(
            "no_contract_mw",
            "Takes no contract",
            selection.left_mw,
            "MW",
            "Load valued below the lowest valuation served.",
        )
    if settings.avoided_cost is not None:
        benefit = settings.avoided_cost * KW * dependable
        yield Figure(
            "net_benefit", "Net benefit", benefit - credits, "$", "Avoided capacity cost less credits, in a year."
        )
        yield Figure(
            "benefit_cost_ratio",
            "Benefit-cost ratio",
            benefit / credits if credits > 0 else None,
            "",
            "Avoided capacity cost over credits.",
        )
        yield Figure(
            "social_net_benefit",
            "Net benefit to all",
            benefit - cost,
            "$",
            "Avoided capacity cost less interruption cost.",
        )


def _conclusion(selection: Selection, customers: tables.Customers, currency: str) -> str:
    short, noise = (
        float(selection.shortfall_mw.max()),
        1e-9 * float(abs(customers.random_charge).max() + selection.event_cost.sum()),
    )
    relief = (
        f"Relief falls up to {quantity(short, 'MW')} short of the target."
        if short
        else "The menu meets the relief target."
    )
    gain, losers = quantity(round(float(customers.gain.sum()), 6), "$", currency), int((customers.gain < -noise).sum())
    who = f"{counted(losers, 'customer')} of {len(customers.names):,} would lose" if losers else "none of them loses"
    return f"{relief} Against random curtailment of the relief achieved, customers gain {gain} a year, and {who}."


def _warnings(selection: Selection, coarse: Coarse, project: Project, settings: Settings) -> Iterator[str]:
    tiers, segments = selection.tiers, selection.segments
    if empty := picked(tiers.names, selection.subscribed_mw == 0):
        yield f"Nobody takes {listing(empty)}."
    if len(tiers.names) > project["menu"].size:
        yield (
            f'Some load lies beyond the target or is firm, so an uninterrupted tier, "{tiers.names[0]}", '
            "is added and priced."
        )
    if np.isinf(segments.cost).any():
        yield "Firm load has no outage cost, so the cost of random curtailment leaves out its losses."
    least = selection.costs.min(axis=1, keepdims=True)
    if (torn := (selection.costs <= least + 1e-11 * abs(least)).sum(axis=1) > 1).any():
        names = picked(segments.loads.texts("name"), segments.row[torn])
        yield f"These loads like two tiers equally, and are counted in the more reliable: {listing(names)}."
    if any(isinstance(cell, str) for cell in segments.loads["outage_cost"]):
        yield "An outage cost that follows a profile is taken at its average."
    if project["contingencies"].size and settings.target != "contingencies":
        yield "The contingencies are not used, as the relief target does not come from them."
    if not coarse.exact:
        yield (
            "The loads have many different costs, "
            f"so short menus are the best among {MOST_CUTS} places to part the tiers."
        )
