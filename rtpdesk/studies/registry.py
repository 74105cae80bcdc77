"""Every study, in the order that the window lists them."""

from typing import Any

from rtpdesk.model import edits
from rtpdesk.model.columns import NumberOrProfile, ProfileName
from rtpdesk.model.faults import InputError, nearest
from rtpdesk.model.project import Project
from rtpdesk.studies.comparing import compare, sweep
from rtpdesk.studies.result import Result
from rtpdesk.studies.single import SINGLE
from rtpdesk.studies.study import Study

STUDIES: dict[str, Study[Any]] = {**SINGLE, "compare": compare.STUDY, "sweep": sweep.STUDY}


def find_study(name: str) -> Study[Any]:
    if name not in STUDIES:
        raise InputError(f'There is no study "{name}". The studies are {", ".join(STUDIES)}{nearest(name, STUDIES)}')
    return STUDIES[name]


def study_of(result: Result) -> Study[Any]:
    return STUDIES[result.study]


def rename_profile(project: Project, old: str, new: str) -> Project:
    """In the tables, and in the settings that name it."""
    project = edits.rename_profile(project, old, new)
    for study in STUDIES.values():
        values = study.values(project)
        naming = [each.name for each in study.settings if isinstance(each.kind, NumberOrProfile | ProfileName)]
        project = project.with_settings(study.name, {name: new for name in naming if values[name] == old})
    return project
