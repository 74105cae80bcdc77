"""From a project to a result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import counted, listing, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline, build_timeline, timeline_warnings
from rtpdesk.solvers.outages import equivalent_firm_mw
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.availability import checks
from rtpdesk.studies.availability.charts import area_lost, curve_charts
from rtpdesk.studies.availability.fleet import Availability, assess
from rtpdesk.studies.availability.settings import Settings
from rtpdesk.studies.charts import Axis, day_by_hour
from rtpdesk.studies.loads import curtailable_cells
from rtpdesk.studies.result import Field, Figure, Offer, Result, ResultTable, period_fields


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline = build_timeline(project, settings.days)
    found, own = assess(project, timeline, settings, progress), _own_steps(project["contingencies"])
    area, firm = found.area(found.levels), float(found.curve.mw[found.levels[0]])
    fleet = found.fleet
    varying = np.average(fleet.varying_mw @ (1 - fleet.varying_rate), weights=timeline.weighted_hours)
    mean = float(fleet.fixed_mw @ (1 - fleet.fixed_rate) + varying)
    result = Result(
        status="optimal",
        conclusion=f"{quantity(firm, 'MW')} is firm. With {counted(len(found.levels), 'step')}, "
        f"{quantity(area, 'MW')} of "
        f"the {quantity(mean, 'MW')} available on average can be sold.",
        figures=(
            Figure("firm_mw", "Firm supply", firm, "MW", "The most that is reached with the firm reliability.", True),
            Figure(
                "staircase_mw", "Sold by the staircase", area, "MW", "Each step's size times its reliability.", True
            ),
            Figure("expected_supply_mw", "Average supply", mean, "MW", "Capacity less expected outages."),
            Figure("grid_mw", "Grid", found.supply.grid_mw, "MW", "Capacities are rounded down to a multiple of this."),
        ),
        sheets=tuple(_tables(found)),
        charts=tuple(curve_charts(found, own, settings.firm_reliability)),
        checks=(
            *checks.curve_checks(found, timeline.weighted_hours),
            *checks.staircase_checks(found, settings.firm_reliability, area),
        ),
        warnings=(*_warnings(found, own, project), *timeline_warnings(project, timeline)),
        offers=(Offer("Use these steps", "Replace the contingencies with this staircase.", found.contingencies()),),
    )
    return _with_loss_of_load(result, found, project["loads"], timeline)


def _with_loss_of_load(result: Result, found: Availability, loads: Table, timeline: Timeline) -> Result:
    hours, supply, order = timeline.weighted_hours, found.supply, timeline.input_order
    load_mw = timeline.total(loads["mw"])
    firm_mw = load_mw - timeline.total(curtailable_cells(loads))
    figures, fields = [], [*period_fields(timeline), Field("load_mw", "Load", load_mw[order], "MW")]
    for suffix, words, mw in (("", "", load_mw), ("_with_curtailment", " with curtailment", firm_mw)):
        chance, unserved = supply.loss_chance(mw), supply.unserved_mw(mw)
        days = float(timeline.weight @ np.maximum.reduceat(chance, timeline.first_periods))
        main = bool(loads.size) and not suffix
        figures += [
            Figure(
                f"lole_hours{suffix}",
                f"Loss of load{words}",
                float(hours @ chance),
                "h",
                "Expected hours with supply below load.",
                main,
            ),
            Figure(
                f"lole_days{suffix}",
                f"Loss-of-load days{words}",
                days,
                "days",
                "Summed over each day's riskiest period.",
            ),
            Figure(
                f"unserved_mwh{suffix}", f"Unserved energy{words}", float(hours @ unserved), "MWh", "Expected.", main
            ),
        ]
        fields.append(Field(f"loss_chance{suffix}", f"Chance of loss{words}", chance[order], "%"))
    replaced = equivalent_firm_mw(supply, hours, load_mw, firm_mw)
    help = "The firm capacity that would cut loss-of-load hours as much as curtailment does."
    result = replace(
        result,
        figures=(
            *result.figures,
            *figures,
            Figure("replaced_firm_mw", "Firm MW that curtailment replaces", replaced, "MW", help),
        ),
    )
    if not loads.size:
        return replace(result, warnings=(*result.warnings, "There are no loads, so none is lost."))
    lole, unserved_mwh = (result.summary[name] or 0.0 for name in ("lole_hours", "unserved_mwh"))
    worth = f" Curtailable load is worth {quantity(replaced, 'MW')} of firm capacity." if replaced else ""
    risk = day_by_hour("Chance of losing load", timeline, supply.loss_chance(load_mw), Axis("Chance", "%"))
    return replace(
        result,
        conclusion=f"{result.conclusion} Load is lost for {number(lole, 3)} hours in "
        f"{number(float(hours.sum()))}.{worth}",
        sheets=(
            *result.sheets,
            ResultTable("risk", "Risk by period", "The chance that supply is below load.", tuple(fields)),
        ),
        charts=(*result.charts, *[replace(risk, periods=None)] * (len(timeline) > 1)),
        checks=(*result.checks, *checks.loss_checks(found, hours, load_mw, lole, unserved_mwh)),
    )


def _tables(found: Availability) -> Iterator[ResultTable]:
    curve, levels = found.curve, found.levels
    fields = (
        Field("step", "Step", np.arange(1, len(levels) + 1)),
        Field("supply_mw", "Supply", curve.mw[levels], "MW"),
        Field("step_mw", "Size of step", np.diff(curve.mw[levels], prepend=0.0), "MW"),
        Field("reliability", "Reliability", curve.reliability[levels], "%"),
    )
    yield ResultTable("staircase", "Staircase", "What can be sold at each level of reliability.", fields)
    by_count = (
        Field("steps", "Steps", np.arange(1, len(found.staircases) + 1)),
        Field("staircase_mw", "Sold", [found.area(each) for each in found.staircases], "MW"),
        Field("lost_mw", "Area lost", area_lost(found), "MW"),
    )
    yield ResultTable("steps", "Number of steps", "What each further step gains.", by_count)
    seen = np.minimum(curve.below[1:], curve.reliability) > 1e-12
    points = (
        Field("supply_mw", "Supply", curve.mw[seen], "MW"),
        Field("probability", "Chance of exactly this", curve.probability[seen], "%"),
        Field("reliability", "Chance of at least this", curve.reliability[seen], "%"),
    )
    yield ResultTable(
        "curve", "Availability curve", "Every level of supply, bar tails rarer than 1 in a trillion.", points
    )


def _own_steps(contingencies: Table) -> tuple[Floats, Floats] | None:
    mw, chance = contingencies.numbers("supply_mw"), contingencies.numbers("probability")
    if not contingencies.size or np.isnan(mw + chance).any():
        return None
    levels = np.unique(mw)
    return levels, np.array([chance[mw >= level].sum() for level in levels])


def _warnings(found: Availability, own: tuple[Floats, Floats] | None, project: Project) -> Iterator[str]:
    if not found.fleet.fits(found.supply.grid_mw):
        yield f"Capacities are rounded down to a grid of {found.supply.grid_mw:g} MW."
    if not project["units"].numbers("outage_rate").any():
        yield "No unit has an outage rate, so none ever fails."
    if len(found.levels) < found.steps:
        yield f"Supply has only {counted(len(found.levels), 'level')} from the firm one up, so there are no more steps."
    if own is not None and (over := own[0][own[1] > 1 - found.curve.loss_chance(own[0]) + 1e-9]).size:
        yield (
            "Your contingencies promise more than the fleet can give at "
            f"{listing([quantity(mw, 'MW') for mw in over])}."
        )
