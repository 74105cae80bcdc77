"""Every study, in the order that the window lists them."""

from typing import Any

from rtpdesk.model.faults import InputError, nearest
from rtpdesk.studies import rtp
from rtpdesk.studies.study import Study

STUDIES: dict[str, Study[Any]] = {study.name: study for study in (rtp.STUDY,)}


def find_study(name: str) -> Study[Any]:
    if name not in STUDIES:
        raise InputError(f'There is no study "{name}". The studies are {", ".join(STUDIES)}{nearest(name, STUDIES)}')
    return STUDIES[name]
