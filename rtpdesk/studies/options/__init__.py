"""Interruption as a call option: Oren, section 5."""

from rtpdesk.studies import rtp
from rtpdesk.studies.options.run import needs, run, uses_spot_prices
from rtpdesk.studies.options.settings import Settings
from rtpdesk.studies.study import TIMELINE, Study

STUDY = Study(
    name="options",
    label="Call options",
    question="What is the right to interrupt a load worth, at each strike price?",
    settings_type=Settings,
    uses={"loads": ("mw", "curtailable_mw", "outage_cost"), **TIMELINE},
    needs=needs,
    solve=run,
    borrows=lambda settings: rtp.STUDY if settings.prices is None and uses_spot_prices(settings) else None,
)
