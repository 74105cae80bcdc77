"""From a project to a result."""

from collections.abc import Iterator
from functools import partial

from rtpdesk.model.formatting import number
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import build_timeline, timeline_warnings
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.pricing import methods
from rtpdesk.solvers.pricing.greedy import default_step
from rtpdesk.solvers.pricing.linear import EXACT
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import calendar_of
from rtpdesk.studies.loads import responding_rows
from rtpdesk.studies.result import Check, Figure, Result
from rtpdesk.studies.rtp import checks, findings
from rtpdesk.studies.rtp.charts import charts
from rtpdesk.studies.rtp.resources import build_system, read_resources, read_stores
from rtpdesk.studies.rtp.responsive import Responsive
from rtpdesk.studies.rtp.settings import Settings
from rtpdesk.studies.rtp.solving import Method, Solved, solve_with_curves
from rtpdesk.studies.rtp.tables import tables

DEFAULT_GAP = {"lp": EXACT, "mip": 1e-4, "greedy": 0.0}
# Within this gap, the linear programme's prices are held to the full proof.
PROVED_GAP = 1e-7


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    timeline = build_timeline(project, settings.days)
    resources, warnings = read_resources(project, timeline, settings.derate)
    curved, notes = responding_rows(project["loads"], settings.respond)
    curves, stores, extra = Responsive(project["loads"], curved, timeline), read_stores(project, resources), []
    method: Method = methods.integer if settings.method == "mip" else methods.linear
    if settings.method == "greedy":
        step = settings.step or default_step(build_system(resources, stores, timeline))
        method = partial(methods.greedy, step=step, partial_annual=settings.partial_annual)
        extra.append(Figure("step", "Price step", step, "$/MWh", "How much each price was raised at a time."))
    gap = DEFAULT_GAP[settings.method] if settings.gap is None else max(settings.gap, EXACT)
    solved = solve_with_curves(
        resources, stores, curves, method, Bracket(progress, gap, settings.time_limit), settings.accuracy
    )
    progress.stage("Checking the answer")
    books = solved.books
    if curved:
        error = curves.error(books)
        extra.append(
            Figure("curve_error", "Error on demand curves", error, "%", "The largest, as a share of stated demand.")
        )
        notes += [f"Loads are within {number(100 * error, 2)}% of their curves, short of the accuracy asked for."] * (
            error > settings.accuracy
        )
    return Result(
        status=solved.ending,
        conclusion=findings.conclusion(books, project.currency),
        figures=(*findings.figures(books), *extra),
        sheets=tuple(tables(books)),
        charts=tuple(charts(books, solved.system, solved.bounds)),
        checks=tuple(_checks(solved, settings, gap)),
        warnings=(*warnings, *notes, *_warnings(project, settings, solved)),
        calendar=calendar_of(timeline, int(books.price.argmax())),
    )


def _warnings(project: Project, settings: Settings, solved: Solved) -> Iterator[str]:
    if settings.method == "mip":
        yield from findings.incentive_warnings(solved.books, project.currency)
    if not settings.derate and project["units"].numbers("outage_rate").any():
        yield 'Outage rates (outage_rate) are not used unless "Allow for outages" (derate) is on.'
    yield from timeline_warnings(project, solved.books.timeline)
    if settings.days and (solved.system.budgets.size or solved.system.decides_annually.any()):
        yield "Limits and costs of the contract period are not scaled down to the chosen days."


def _checks(solved: Solved, settings: Settings, gap: float) -> Iterator[Check]:
    books = solved.books
    yield from checks.feasible_plan(books)
    if settings.method == "mip":
        yield checks.whole_commitments(books)
    elif settings.method == "greedy":
        yield checks.whole_commitments(books, settings.partial_annual)
        yield checks.bound_from_prices(books)
        yield checks.prices_call_enough(books, settings.partial_annual)
    elif solved.ending == "optimal" and gap <= PROVED_GAP:
        yield from checks.optimal_prices(books)
    elif not solved.system.flexible:
        yield checks.bound_from_prices(books)
