"""Puts an hourly series among a project's profiles."""

from rtpdesk.files.series.hourly import Hourly
from rtpdesk.model.edits import add_profile, set_cells
from rtpdesk.model.faults import InputError
from rtpdesk.model.formatting import counted, listing
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table


def with_series(project: Project, name: str, series: Hourly, replace_all: bool) -> tuple[Project, list[str]]:
    """Its hours are matched to the profiles' days and periods. A profile of the same name is overwritten."""
    keys = list(zip(series.day, map(str, series.period.tolist()), strict=True))
    profiles = project["profiles"]
    if replace_all or not profiles.size:
        profiles = Table.of("profiles", dict(zip(("day", "period"), zip(*keys, strict=True), strict=True)))
        project = project.with_tables(profiles, Table("days"))
    values = dict(zip(keys, series.values.tolist(), strict=True))
    wanted = list(zip(profiles.texts("day"), profiles.texts("period"), strict=True))
    shared = len(set(wanted) & set(keys))
    if not shared or (profiles.numbers("hours") != 1).any():
        days = listing(list(dict.fromkeys(profiles.texts("day"))), 3)
        raise InputError(
            f"The series has the hours of {keys[0][0]} to {keys[-1][0]}, and the profiles have {days}. "
            "Replace the profiles, or choose another file."
        )
    project = project if name in profiles.own_columns else add_profile(project, name)
    cells = {row: value if (value := values.get(key)) == value else None for row, key in enumerate(wanted)}
    notes = [f"{counted(len(keys) - shared, 'hour')} lie outside the profiles, and are left out."] * (
        len(keys) > shared
    )
    notes += [f"{counted(len(wanted) - shared, 'period')} of the profiles are not in the file, and are blank."] * (
        len(wanted) > shared
    )
    return set_cells(project, "profiles", {name: cells}), notes
