"""Opens a project from any kind of source, and saves it to any kind of target."""

import os
from pathlib import Path

from rtpdesk.files.contents import Contents
from rtpdesk.files.disk import write_bytes
from rtpdesk.files.excel import project_workbook
from rtpdesk.files.folders import read_folder, write_folder
from rtpdesk.files.grid import ReadOptions
from rtpdesk.files.models.pglib import read_pglib
from rtpdesk.files.models.pypsa import is_pypsa, read_pypsa
from rtpdesk.files.models.rts_gmlc import read_rts_gmlc, source_folder
from rtpdesk.files.project_file import SUFFIX, read_project, write_project
from rtpdesk.files.resources import EXAMPLES, find_example
from rtpdesk.files.sheets import read_sheets
from rtpdesk.files.workbooks import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, read_grids
from rtpdesk.model.faults import InputError

EXAMPLE = "example:"


def read_source(source: str | Path, options: ReadOptions | None = None) -> Contents:
    options = options or ReadOptions()
    if isinstance(source, str) and source.startswith(EXAMPLE):
        return read_folder(find_example(source.removeprefix(EXAMPLE)).folder, ReadOptions())
    path = Path(source)
    if not source or not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        hint = f' For the example, write "{EXAMPLE}{source}".' if source in EXAMPLES else " Check its name."
        raise InputError(f'There is no file or folder "{source}".{hint}')
    if path.is_dir():
        if (model := source_folder(path)) is not None:
            return read_rts_gmlc(model)
        return read_pypsa(path) if is_pypsa(path) else read_folder(path, options)
    if path.suffix.lower() in TEXT_SUFFIXES:
        raise InputError(f'"{path.name}" holds one table. Give the folder that holds it and the other tables.')
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return read_sheets(path.name, read_grids(path, options).items(), options)
    return read_pglib(path) if path.suffix.lower() == ".json" else read_project(path)


def write_target(contents: Contents, target: str | Path) -> None:
    """The target's ending decides its kind. Only a project file keeps results."""
    path = Path(target)
    if path.suffix.lower() == SUFFIX:
        write_project(contents.project, contents.results, path)
    elif path.suffix.lower() == ".xlsx":
        write_bytes(path, project_workbook(contents.project))
    elif is_folder(path):
        write_folder(contents.project, path)
    else:
        raise InputError(
            f'Cannot save a project as "{path.name}". End the name in {SUFFIX} or .xlsx, or name a folder.'
        )


def is_folder(path: Path) -> bool:
    """Whether a target means a folder: it is one, or has nothing like a file's ending."""
    return not path.suffix[1:].isalpha() or os.path.isdir(path)  # noqa: PTH112 (never raises)
