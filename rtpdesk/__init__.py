"""Design electricity prices and service contracts. These names are the public API; all else may change."""

from rtpdesk.api import convert, export, load, run, save
from rtpdesk.model.faults import InputError, NoSolutionError
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table
from rtpdesk.studies.result import Result
from rtpdesk.version import VERSION as __version__

__all__ = [
    "InputError",
    "NoSolutionError",
    "Project",
    "Result",
    "Table",
    "__version__",
    "convert",
    "export",
    "load",
    "run",
    "save",
]
