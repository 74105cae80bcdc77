"""Retail tariffs against real-time prices: Smith (1993), section 4."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault, nearest
from rtpdesk.model.project import Project
from rtpdesk.model.spans import months_in
from rtpdesk.studies import rtp
from rtpdesk.studies.loads import incomplete_curves
from rtpdesk.studies.study import Study, needs_rows
from rtpdesk.studies.tariff.rates import tariff_names
from rtpdesk.studies.tariff.run import run
from rtpdesk.studies.tariff.settings import Settings

_NOT_USED = ("outage_rate", "other_price", "other_fixed_cost")


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and cost")
    yield from needs_rows(project, "loads", "add one with its demand")
    yield from incomplete_curves(project["loads"]) if settings.respond else ()
    if settings.price is None and not settings.design:
        yield from needs_rows(project, "rates", 'type a tariff, give a price, or turn on "Design tariffs"')
    if settings.tariff is not None and settings.tariff not in (names := tariff_names(project["rates"])):
        yield Fault(
            f'must be a tariff in Rates; found "{settings.tariff}"{nearest(settings.tariff, names)}',
            "settings",
            "tariff",
        )
    if sorted(month for season in settings.seasons.split(";") for month in months_in(season.strip()) or {0}) != list(
        range(1, 13)
    ):
        yield Fault(
            f'must hold each month once, with semicolons between seasons; found "{settings.seasons}"',
            "settings",
            "seasons",
        )


_USES = {table: tuple(name for name in names if name not in _NOT_USED) for table, names in rtp.STUDY.uses.items()}
STUDY = Study(
    name="tariff",
    label="Tariffs",
    question="How does a tariff compare with real-time prices, and which simple one raises the revenue at least loss?",
    settings_type=Settings,
    uses={
        **_USES,
        "loads": (*_USES["loads"], "customer", "accounts"),
        "days": (*_USES["days"], "month", "day_type"),
        "rates": (
            "tariff",
            "months",
            "day_types",
            "hours",
            "critical_days",
            "energy_price",
            "demand_charge",
            "customer_charge",
        ),
    },
    needs=_needs,
    solve=run,
)
