"""What reading a source yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rtpdesk.model.project import Project
from rtpdesk.studies.result import Result


@dataclass(frozen=True)
class Contents:
    project: Project
    results: Mapping[str, Result] = field(default_factory=dict)
    """By study. Only a project file holds them."""
    warnings: tuple[str, ...] = ()
    """What the reader passed over or had to assume."""
