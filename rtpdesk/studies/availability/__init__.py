"""Availability staircases and loss of load: Tan and Varaiya (1990), sections 4.4 and 4.5."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.studies.availability.fleet import UNIT_COLUMNS
from rtpdesk.studies.availability.run import run
from rtpdesk.studies.availability.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study, needs_rows


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    yield from needs_rows(project, "units", "add one with its capacity and outage rate")


STUDY = Study(
    name="availability",
    label="Availability",
    question="How much power can the fleet promise at each level of reliability, and how often is load lost?",
    settings_type=Settings,
    uses={
        "units": UNIT_COLUMNS,
        "loads": ("mw", "curtailable_mw", "outage_cost"),
        "contingencies": ("probability", "supply_mw"),
        **TIMELINE,
    },
    needs=_needs,
    solve=run,
    quick=True,
)
