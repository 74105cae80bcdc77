"""The studies of one project, as against those that compare several runs."""

from typing import Any

from rtpdesk.model.columns import Choice
from rtpdesk.studies import availability, hull, interruptible, market, options, priority, rtp, tariff, typical_days
from rtpdesk.studies.settings import setting
from rtpdesk.studies.study import Study

_MODULES = (rtp, tariff, availability, interruptible, priority, options, hull, market, typical_days)
SINGLE: dict[str, Study[Any]] = {module.STUDY.name: module.STUDY for module in _MODULES}


def study_setting() -> Any:
    return setting(
        "Study",
        Choice({name: each.label for name, each in SINGLE.items()}),
        "It runs with its own settings.",
        default="rtp",
    )
