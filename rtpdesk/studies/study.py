"""What a study declares, and the steps that every run shares."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from rtpdesk.model.columns import Cell
from rtpdesk.model.faults import Fault, InputError, cell_fault, nearest
from rtpdesk.model.formatting import listing
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table, to_cell
from rtpdesk.model.validation import validate
from rtpdesk.solvers.highs import SolverError
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import Axis
from rtpdesk.studies.result import Result
from rtpdesk.studies.settings import Setting, declared_settings, setting_faults

SettingsT = TypeVar("SettingsT")

TIMELINE = {"profiles": ("day", "period", "hours"), "days": ("day", "weight")}

# They describe a row and never change an answer, so passing over them needs no warning.
_LABELS = {"name", "customer", "month", "day_type"}


@dataclass(frozen=True)
class Study(Generic[SettingsT]):
    name: str
    label: str
    question: str
    """What it answers, in a sentence."""
    settings_type: type[SettingsT]
    uses: Mapping[str, tuple[str, ...]]
    """The columns that it reads, by table."""
    needs: Callable[[Project, SettingsT], Iterable[Fault]]
    """What the project lacks for this study. It is asked after every edit, and must cope with faulty cells."""
    solve: Callable[[Project, SettingsT, Progress], Result]
    bounded: Axis | None = None
    """The quantity whose bounds it reports while it runs."""
    quick: bool = False
    """Whether it is fast enough for the window to rerun after each edit."""
    borrows: "Callable[[SettingsT], Study[Any] | None]" = lambda _: None
    """The study whose result it builds on with those settings, and whose inputs therefore count as its own."""
    reports_unused: bool = True
    spans_scenarios: bool = False
    """Whether it runs on the base with all its scenarios, and not on the one in view."""
    edits: str = ""
    """A small table that its page shows for editing."""

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        return declared_settings(self.settings_type)

    def values(self, project: Project) -> dict[str, Cell]:
        """Every setting's value: the project's choice, or the default."""
        chosen = project.settings.get(self.name, {})
        return {each.name: chosen.get(each.name, each.default) for each in self.settings}

    def configure(self, project: Project, values: Mapping[str, object]) -> Project:
        """The project with these settings, given as text or as Python values."""
        known = {each.name: each for each in self.settings}
        cells = {key: to_cell(known[key], value) if key in known else str(value) for key, value in values.items()}
        changed = {key: None if key in known and cell == known[key].default else cell for key, cell in cells.items()}
        return project.with_settings(self.name, changed)

    def fingerprint(self, project: Project) -> str:
        lender = self._lender(project)
        scenarios = hashlib.sha256(repr(project.scenarios).encode()).hexdigest() if self.spans_scenarios else ""
        return project.fingerprint(self.name, self.uses) + (lender.fingerprint(project) if lender else "") + scenarios

    def reads(self, project: Project) -> dict[str, tuple[str, ...]]:
        """`uses`, with those of any study that it borrows from."""
        lent = lender.uses if (lender := self._lender(project)) else {}
        return {name: (*self.uses.get(name, ()), *lent.get(name, ())) for name in {**self.uses, **lent}}

    def _lender(self, project: Project) -> "Study[Any] | None":
        return self.borrows(self.settings_type(**self.values(project)))

    def own_faults(self, project: Project) -> list[Fault]:
        """Faults in the settings, and what the study lacks. `validate` finds those in the tables."""
        faults = list(setting_faults(self.settings, project.settings.get(self.name, {}), project["profiles"]))
        return faults or list(self.needs(project, self.settings_type(**self.values(project))))

    def run(self, project: Project, progress: Progress | None = None) -> Result:
        """Raises InputError, NoSolutionError, or StoppedError if stopped before there is an answer."""
        if faults := validate(project, self.uses) + self.own_faults(project):
            raise InputError(faults)
        try:
            result = self.solve(project, self.settings_type(**self.values(project)), progress or Progress())
        except SolverError as error:
            raise InputError(
                f"The solver could not finish ({error}). The numbers probably span too wide a range: look for a cost "
                "or size far larger or smaller than the rest, and leave a limit blank where there is none."
            ) from None
        return replace(
            result,
            study=self.name,
            project=project,
            currency=project.currency,
            fingerprint=self.fingerprint(project),
            warnings=(*result.warnings, *(self._passed_over(project) if self.reports_unused else ())),
        )

    def _passed_over(self, project: Project) -> Iterator[str]:
        uses = self.reads(project)
        unused = [table for name in TABLES if name not in uses and (table := project[name]).size]
        if unused:
            yield f"This study does not use these tables: {listing([_both(t.spec) for t in unused], len(TABLES))}."
        for name, used in uses.items():
            yield from _unused_columns(project[name], used)
        values = self.values(project)
        for each in self.settings:
            if each.name in project.settings.get(self.name, {}) and not each.applies(values):
                yield f"The setting {_both(each)} has no effect with the other settings as they are."


def _unused_columns(table: Table, used: tuple[str, ...]) -> Iterator[str]:
    spec = table.spec
    filled = [
        _both(column)
        for column in spec.columns
        if column.name not in {*used, *_LABELS}
        and any(cell not in (None, column.default) for cell in table[column.name])
    ]
    if filled:
        yield f"This study does not use these columns of {spec.label}: {listing(filled, len(filled))}."
    for name in () if spec.series else table.own_columns:
        hint = nearest(name, spec.declared) or "."
        yield f'{spec.label} has a column "{name}" that no study reads{hint}'


def _both(declared: Any) -> str:
    """The window's label and the files' identifier, as a warning is read in both places."""
    return f"{declared.label} ({declared.name})"


def needs_cells(table: Table, column: str, why: str) -> Iterator[Fault]:
    allowed = table.spec.column(column).kind.allowed
    yield from (
        cell_fault(table, row, column, f"must be {allowed}, {why}") for row, c in enumerate(table[column]) if c is None
    )


def needs_rows(project: Project, table: str, advice: str) -> Iterator[Fault]:
    if not project[table].size:
        yield Fault(f"this study needs at least one {TABLES[table].row_noun}; {advice}", table)
