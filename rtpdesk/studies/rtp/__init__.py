"""Real-time prices: Smith (1993)."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.studies.rtp.charts import COST
from rtpdesk.studies.rtp.run import run
from rtpdesk.studies.rtp.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study, needs_rows


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and cost")
    yield from needs_rows(project, "loads", "add one with its demand")


# fmt: off
STUDY = Study(
    name="rtp",
    label="Real-time prices",
    question="Which price in each hour balances supply and curtailment at least cost?",
    settings_type=Settings,
    uses={
        "units": ("count", "capacity_mw", "min_mw", "energy_cost", "no_load_cost", "startup_cost", "annual_cost",
                  "energy_limit_mwh", "outage_rate"),
        "blocks": ("unit", "mw", "cost"),
        "loads": ("mw", "curtailable_mw", "outage_cost", "event_cost", "annual_cost", "energy_limit_mwh",
                  "other_price", "other_fixed_cost"),
        **TIMELINE,
    },
    needs=_needs,
    solve=run,
    bounded=COST,
)
# fmt: on
