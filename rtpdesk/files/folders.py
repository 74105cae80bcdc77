"""A project as a folder of TABLE.csv files."""

from functools import partial
from pathlib import Path

from rtpdesk.files.contents import Contents
from rtpdesk.files.delimited import csv_bytes, read_delimited
from rtpdesk.files.disk import make_folder, read_bytes, write_files
from rtpdesk.files.grid import Grid, ReadOptions
from rtpdesk.files.sheets import project_sheets, read_sheets, sheet_name
from rtpdesk.model.faults import InputError
from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project


def read_folder(folder: Path, options: ReadOptions) -> Contents:
    def grid(path: Path) -> Grid:
        return read_delimited(path.name, read_bytes(path), options.encoding)

    return read_sheets(str(folder), [(path.stem, partial(grid, path)) for path in _text_files(folder)], options)


def write_folder(project: Project, folder: Path) -> None:
    make_folder(folder)
    files = {folder / f"{name}.csv": csv_bytes(rows) for name, rows in project_sheets(project).items()}
    if strays := [path.name for path in _text_files(folder) if sheet_name(path.stem) and path not in files]:
        raise InputError(
            f'"{folder}" already holds {listing(strays)}, which would be read as part of this project. '
            "Choose an empty folder, or remove them."
        )
    write_files(files)


def _text_files(folder: Path) -> list[Path]:
    try:
        paths = [path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "~"))]
    except OSError as error:
        raise InputError(f'Cannot read the folder "{folder}": {error.strerror}.') from None
    return [
        p for p in paths if p.suffix.lower() == ".csv" or (p.suffix.lower() in (".tsv", ".txt") and sheet_name(p.stem))
    ]
