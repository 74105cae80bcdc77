"""Real-time prices: Smith (1993)."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project
from rtpdesk.studies.loads import CURVE_COLUMNS, incomplete_curves
from rtpdesk.studies.rtp.charts import COST
from rtpdesk.studies.rtp.run import run
from rtpdesk.studies.rtp.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study, needs_rows

_LINKING = {
    "units": ("daily_limit_mwh",),
    "loads": ("daily_limit_mwh", "max_events", "max_hours", "makeup"),
    "storage": ("name",),
}


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and cost")
    yield from needs_rows(project, "loads", "add one with its demand")
    yield from incomplete_curves(project["loads"]) if settings.respond else ()
    linking = [
        f"{table}.{name}"
        for table, names in _LINKING.items()
        for name in names
        if any(cell is not None and (cell or name != "makeup") for cell in project[table][name])
    ]
    if settings.method == "greedy" and linking:
        yield Fault(
            f"cannot be the greedy one with {listing(linking)}, as it cannot link hours. "
            'Use "Exact prices" (lp) or "Least-cost whole units" (mip)',
            "settings",
            "method",
        )


# fmt: off
STUDY = Study(
    name="rtp",
    label="Real-time prices",
    question="Which price in each hour balances supply and curtailment at least cost?",
    settings_type=Settings,
    uses={
        "units": ("count", "capacity_mw", "min_mw", "energy_cost", "no_load_cost", "startup_cost", "annual_cost",
                  "energy_limit_mwh", "outage_rate", *_LINKING["units"]),
        "blocks": ("unit", "mw", "cost"),
        "loads": ("mw", "curtailable_mw", "outage_cost", "event_cost", "annual_cost", "energy_limit_mwh",
                  "other_price", "other_fixed_cost", "makeup_mw", *_LINKING["loads"], *CURVE_COLUMNS),
        "storage": ("power_mw", "energy_mwh", "efficiency"),
        **TIMELINE,
    },
    needs=_needs,
    solve=run,
    bounded=COST,
)
# fmt: on
