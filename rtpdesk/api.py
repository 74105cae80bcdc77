"""The Python API: what the command line does, as functions. It loads no Qt."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from rtpdesk.files.contents import Contents
from rtpdesk.files.grid import ReadOptions
from rtpdesk.files.sources import read_source, write_target
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import checked_scenario
from rtpdesk.output import write_output
from rtpdesk.studies.registry import find_study
from rtpdesk.studies.result import Result


def load(
    source: str | Path, *, decimal: Literal["point", "comma"] | None = None, encoding: str | None = None
) -> Project:
    """Reads any source that `rtpdesk run` takes. What the reader passed over is issued as Python warnings."""
    return _read(source, ReadOptions(decimal=decimal, encoding=encoding)).project


def run(source: Project | str | Path, study: str, /, *, scenario: str | None = None, **settings: object) -> Result:
    """Runs a study. Settings given here override the project's. Raises InputError or NoSolutionError."""
    chosen = find_study(study)
    project = checked_scenario(source if isinstance(source, Project) else load(source), scenario)
    return chosen.run(chosen.configure(project, settings))


def save(project: Project, target: str | Path, results: Iterable[Result] = ()) -> None:
    """Writes any target that `rtpdesk convert` takes. Only a project file keeps results."""
    write_target(Contents(project, {result.study: result for result in results}), target)


def convert(source: str | Path, target: str | Path) -> None:
    write_target(_read(source, ReadOptions()), target)


def export(result: Result, path: str | Path) -> None:
    """Writes a result as `rtpdesk run --out` does."""
    write_output(result, Path(path), result.project)


def _read(source: str | Path, options: ReadOptions) -> Contents:
    contents = read_source(source, options)
    for note in contents.warnings:
        warnings.warn(note, stacklevel=3)
    return contents
