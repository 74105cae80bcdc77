"""From a project to a result."""

from collections.abc import Iterator

from rtpdesk.model.faults import NoSolutionError
from rtpdesk.model.formatting import counted, number
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline, build_timeline, timeline_warnings
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.pricing import methods
from rtpdesk.solvers.pricing.greedy import UnmetLimitsError, default_step
from rtpdesk.solvers.pricing.linear import EXACT
from rtpdesk.solvers.pricing.system import ShortageError, System
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import calendar_of
from rtpdesk.studies.result import Check, Figure, Result
from rtpdesk.studies.rtp import checks, findings
from rtpdesk.studies.rtp.accounts import Account, Books
from rtpdesk.studies.rtp.charts import charts
from rtpdesk.studies.rtp.resources import Resource, build_system, read_resources
from rtpdesk.studies.rtp.settings import Settings
from rtpdesk.studies.rtp.tables import tables

DEFAULT_GAP = {"lp": EXACT, "mip": 1e-4, "greedy": 0.0}
# Within this gap, the linear programme's prices are held to the full proof.
PROVED_GAP = 1e-7


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline = build_timeline(project, settings.days)
    resources, warnings = read_resources(project, timeline, settings.derate)
    system = build_system(resources, timeline)
    gap = DEFAULT_GAP[settings.method] if settings.gap is None else max(settings.gap, EXACT)
    bracket = Bracket(progress, gap, settings.time_limit)
    step = (settings.step or default_step(system)) if settings.method == "greedy" else None
    outcome = _solve(system, timeline, settings, bracket, step)
    progress.stage("Checking the answer")
    books = open_books(resources, timeline, system, outcome)
    figures = list(findings.figures(books))
    if step is not None:
        figures.append(Figure("step", "Price step", step, "$/MWh", "How much each price was raised at a time."))
    if settings.method == "mip":
        warnings += findings.incentive_warnings(books, project.currency)
    if not settings.derate and project["units"].numbers("outage_rate").any():
        warnings.append('Outage rates (outage_rate) are not used unless "Allow for outages" (derate) is on.')
    warnings += timeline_warnings(project, timeline)
    if settings.days and (system.limited.any() or system.decides_annually.any()):
        warnings.append("Energy limits and annual costs are not scaled down to the chosen days.")
    return Result(
        status=outcome.ending,
        conclusion=findings.conclusion(books, project.currency),
        figures=tuple(figures),
        sheets=tuple(tables(books)),
        charts=tuple(charts(books, system, bracket.history)),
        checks=tuple(_checks(books, settings, outcome.ending == "optimal" and gap <= PROVED_GAP)),
        warnings=tuple(warnings),
        calendar=calendar_of(timeline, int(books.price.argmax())),
    )


def open_books(resources: list[Resource], timeline: Timeline, system: System, outcome: methods.Outcome) -> Books:
    plan, output = outcome.plan, system.output_mw(outcome.plan)
    commitment = plan.commitment
    accounts = tuple(
        Account(
            resource,
            timeline,
            plan.price,
            output[:, at].copy(),
            commitment.daily[:, at],
            float(commitment.annual[at]),
            float(commitment.other[at]),
            float(plan.limit_price[at]),
        )
        for at, resource in enumerate(resources)
    )
    return Books(timeline, plan.price, accounts, outcome.cost, outcome.lower_bound)


def _solve(
    system: System, timeline: Timeline, settings: Settings, bracket: Bracket, step: float | None
) -> methods.Outcome:
    try:
        if step is not None:
            return methods.greedy(system, bracket, step, settings.partial_annual)
        return methods.integer(system, bracket) if settings.method == "mip" else methods.linear(system, bracket)
    except ShortageError as error:
        raise NoSolutionError(_shortage_message(error, system, timeline)) from None
    except UnmetLimitsError:
        raise NoSolutionError(
            "The greedy method found no prices at which whole units serve the load within their energy limits. "
            'Ease the limits, or use the method "Least-cost whole units" (mip), which finds a plan if there is one.'
        ) from None


def _shortage_message(error: ShortageError, system: System, timeline: Timeline) -> str:
    short, worst = error.shortage_mw, int(error.shortage_mw.argmax())
    others = int((short > system.negligible_mw).sum()) - 1
    also = f", and short in {counted(others, 'other period')}" if others > 0 else ""
    where = f"Supply is {number(float(short[worst]), 6)} MW short on {timeline.place(worst)}{also}"
    if error.by_limits:
        energy = number(float(timeline.weighted_hours @ short), 6)
        return f"{where}, because energy limits leave {energy} MWh unserved. Raise a limit or add a unit."
    return f"{where}. Add capacity, or give a load an outage cost so that it can be curtailed."


def _checks(books: Books, settings: Settings, proved: bool) -> Iterator[Check]:
    yield from checks.feasible_plan(books)
    if settings.method == "lp":
        yield from checks.optimal_prices(books) if proved else [checks.bound_from_prices(books)]
    elif settings.method == "mip":
        yield checks.whole_commitments(books)
    else:
        yield checks.whole_commitments(books, settings.partial_annual)
        yield checks.bound_from_prices(books)
        yield checks.prices_call_enough(books, settings.partial_annual)
