"""Interruptible contracts: Tan and Varaiya (1990, 1991)."""

from rtpdesk.studies.availability.fleet import UNIT_COLUMNS
from rtpdesk.studies.interruptible.inputs import needs
from rtpdesk.studies.interruptible.run import run
from rtpdesk.studies.interruptible.settings import Settings
from rtpdesk.studies.loads import CURVE_COLUMNS
from rtpdesk.studies.study import TIMELINE, Study

STUDY = Study(
    name="interruptible",
    label="Interruptible contracts",
    question="Which levels of reliability should be sold, how much of each, and at what prices?",
    settings_type=Settings,
    uses={
        "loads": ("mw", "outage_cost", "outage_cost_rise", *CURVE_COLUMNS),
        "contingencies": ("probability", "supply_mw", "energy_cost", "demand_shift"),
        "units": UNIT_COLUMNS,
        **TIMELINE,
    },
    needs=needs,
    solve=run,
)
