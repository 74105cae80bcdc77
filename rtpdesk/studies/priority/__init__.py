"""Priority service: Oren, A Historical Perspective and Business Model for Load Response Aggregation."""

from rtpdesk.studies import rtp
from rtpdesk.studies.priority.inputs import needs
from rtpdesk.studies.priority.run import run
from rtpdesk.studies.priority.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study

STUDY = Study(
    name="priority",
    label="Priority service",
    question="Which menu of tiers makes customers sort themselves, so that the cheapest to interrupt go first?",
    settings_type=Settings,
    uses={
        "loads": ("mw", "curtailable_mw", "outage_cost"),
        "menu": ("interruptions_per_year", "relief_mw", "charge_per_kw"),
        "contingencies": ("probability", "supply_mw", "demand_shift"),
        **TIMELINE,
    },
    needs=needs,
    solve=run,
    quick=True,
    borrows=lambda settings: rtp.STUDY if settings.target == "prices" and settings.prices is None else None,
    edits="menu",
)
