"""From a project to a result."""

from collections.abc import Iterator

from rtpdesk.model.edits import delete_rows, with_rows
from rtpdesk.model.formatting import number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import build_timeline, timeline_warnings
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import calendar_of
from rtpdesk.studies.loads import responding_rows
from rtpdesk.studies.result import Figure, Offer, Result, Status
from rtpdesk.studies.rtp.resources import read_resources, read_stores
from rtpdesk.studies.tariff.checks import checks
from rtpdesk.studies.tariff.demand import Customers
from rtpdesk.studies.tariff.design import Charges, designs, reconciled
from rtpdesk.studies.tariff.presenting import Comparison
from rtpdesk.studies.tariff.rates import Clock, Tariff, read_tariffs
from rtpdesk.studies.tariff.settings import Settings
from rtpdesk.studies.tariff.supply import Outcome, Utility


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline = build_timeline(project, settings.days)
    resources, warnings = read_resources(project, timeline, derate=False)
    curved, notes = responding_rows(project["loads"], settings.respond)
    clock = Clock(timeline, timeline.total(project["loads"]["mw"]))
    customers = Customers(project["loads"], [each for each in resources if each.is_load], curved, clock)
    utility = Utility(
        [each for each in resources if not each.is_load], read_stores(project, resources), customers, settings, progress
    )
    given = sorted(read_tariffs(project["rates"], clock), key=lambda each: each.name != settings.tariff)
    if settings.price is not None:
        given.insert(0, Tariff("Given price", timeline.series(settings.price)))
    progress.stage("Finding real-time prices")
    real_time = Tariff("Real-time", utility.real_time_price, kind="real-time")
    target = settings.revenue_target or customers.revenue((*given, real_time)[0])
    charges = Charges.of((*given, real_time)[0], project["rates"])
    designed = list(designs(utility, target, charges)) if settings.design else []
    progress.stage("Reconciling real-time prices with the revenue")
    balanced = list(reconciled(utility, target, charges)) if settings.design or settings.revenue_target else []
    replaced = {tariff.name for tariff, _ in designed}
    tariffs = [
        *given[:1],
        *(each for each in given[1:] if each.name not in replaced),
        *(each for each, _ in designed),
        real_time,
        *balanced,
    ]
    outcomes: list[Outcome] = []
    for tariff in tariffs:
        progress.stage(f"Costing supply: {tariff.name}")
        progress.advance(len(outcomes) / len(tariffs))
        outcomes.append(utility.outcome(tariff))
    comparison = Comparison(customers, outcomes, outcomes[tariffs.index(real_time)], settings.per_kwh)
    status: Status = "feasible" if designed or any(each.solved.ending == "feasible" for each in outcomes) else "optimal"
    return Result(
        status="time_limit" if any(each.solved.ending == "time_limit" for each in outcomes) else status,
        conclusion=_conclusion(comparison, project.currency),
        figures=tuple(_figures(comparison, target if balanced else None)),
        sheets=tuple(comparison.tables([table for _, table in designed])),
        charts=tuple(comparison.charts()),
        checks=tuple(checks(customers, outcomes)),
        warnings=(
            *warnings,
            *notes,
            *timeline_warnings(project, timeline),
            *_warnings(comparison, target, settings, project.currency),
            *_outdone_designs(outcomes, target, project.currency),
        ),
        calendar=calendar_of(timeline, int(clock.load_mw.argmax())),
        offers=tuple(_offer(project, tariff, table) for tariff, table in designed),
    )


def _offer(project: Project, tariff: Tariff, table: Table) -> Offer:
    earlier = [row for row, name in enumerate(project["rates"]["tariff"]) if name == tariff.name]
    rates = with_rows(delete_rows(project, "rates", earlier), table)["rates"]
    return Offer(f"Use {tariff.name.lower().removesuffix(' design')}", "Write this design into Rates.", rates)


def _figures(comparison: Comparison, target: float | None) -> Iterator[Figure]:
    main, real_time = comparison.outcomes[0].totals, comparison.real_time.totals
    about = f"Under {comparison.outcomes[0].tariff.name}."
    yield Figure("revenue", "Revenue", main["revenue"], "$", about, True)
    yield Figure("supply_cost", "Supply cost", main["supply_cost"], "$", about, True)
    yield Figure("consumption_mwh", "Consumption", main["consumption_mwh"], "MWh", about, True)
    yield Figure(
        "welfare_loss",
        "Real-time prices gain",
        real_time["welfare"] - main["welfare"],
        "$",
        "In welfare, over the main tariff.",
        True,
    )
    yield Figure("peak_mw", "Peak", main["peak_mw"], "MW", about)
    yield Figure("curtailed_mwh", "Curtailed", main["curtailed_mwh"], "MWh", about)
    yield Figure("unserved_mwh", "Unserved", main["unserved_mwh"], "MWh", about)
    yield Figure("unserved_cost", "Cost of unserved load", main["unserved_cost"], "$", "At the value of lost load.")
    yield Figure("revenue_target", "Revenue target", target, "$", "For the designs and the reconciled prices.")
    plans = [each.solved.books for each in comparison.outcomes]
    gap = max(1 - each.lower_bound / each.total_cost if each.total_cost else 0.0 for each in plans)
    yield Figure("gap", "Gap", round(max(gap, 0), 9), "%", "Each supply cost is proved to be within this of the least.")


def _conclusion(comparison: Comparison, currency: str) -> str:
    main, captured = comparison.outcomes[0], comparison.captured
    gain = comparison.real_time.totals["welfare"] - main.totals["welfare"]
    text = (
        f"Real-time prices give {quantity(round(abs(gain), 4), '$', currency)} "
        f'{"more" if gain >= 0 else "less"} welfare than "{main.tariff.name}".'
    )
    shares = [
        f"{e.tariff.name.lower()} {number(100 * share, 2)}%"
        for e, share in zip(comparison.outcomes, captured, strict=True)
        if e.tariff.kind == "designed" and share == share
    ]
    return text + f" The best designs found capture this share of that: {', '.join(shares)}." * bool(shares)


def _warnings(comparison: Comparison, target: float, settings: Settings, currency: str) -> Iterator[str]:
    for each in comparison.outcomes:
        name, revenue, unserved = each.tariff.name, each.totals["revenue"], each.totals["unserved_mwh"]
        if each.tariff.kind in ("designed", "reconciled") and not _meets(each, target):
            nearest, short = (quantity(amount, "$", currency) for amount in (revenue, target - revenue))
            yield f"{name} cannot reach the revenue target. The most found is {nearest}, which is {short} short."
        if unserved:
            yield (
                f"{name} leaves {quantity(unserved, 'MWh')} unserved, "
                f"costed at {quantity(settings.lost_load, '$/MWh', currency)}."
            )
    if any(each.tariff.demand_charges for each in comparison.outcomes):
        yield "Loads respond to energy prices. Demand charges are billed on each class's own peak, but change nothing."


def _outdone_designs(outcomes: list[Outcome], target: float, currency: str) -> Iterator[str]:
    """Designs come simplest first, and a planner expects each to beat those before it."""
    met = [each for each in outcomes if each.tariff.kind == "designed" and _meets(each, target)]
    for at, richer in enumerate(met[1:], 1):
        simpler = max(met[:at], key=lambda each: each.totals["welfare"])
        lost = simpler.totals["welfare"] - richer.totals["welfare"]
        if lost > 1e-5 * target:
            yield (
                f"{richer.tariff.name} gives {quantity(lost, '$', currency)} less welfare than the simpler "
                f"{simpler.tariff.name.lower()}. The search found no gain from its extra prices."
            )


def _meets(outcome: Outcome, target: float) -> bool:
    return outcome.totals["revenue"] >= target * (1 - 1e-7)
