"""A project: its tables, and the settings chosen for each study."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from rtpdesk.model.changes import Scenario
from rtpdesk.model.columns import Cell
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table


@dataclass(frozen=True)
class Project:
    """It never changes, so a worker can read it while the user goes on editing."""

    tables: Mapping[str, Table] = field(default_factory=dict)
    """Only tables that hold something."""
    settings: Mapping[str, Mapping[str, Cell]] = field(default_factory=dict)
    """By study, only the settings that are not blank."""
    title: str = ""
    description: str = ""
    currency: str = "$"
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Table:
        return self.tables.get(name, Table(TABLES[name].name))

    def with_tables(self, *tables: Table) -> "Project":
        merged = {**self.tables, **{table.name: table for table in tables}}
        return replace(self, tables={name: table for name, table in merged.items() if table.size or table.own_columns})

    def with_settings(self, study: str, values: Mapping[str, Cell]) -> "Project":
        """Change some of a study's settings. None restores the default."""
        chosen = {key: cell for key, cell in {**self.settings.get(study, {}), **values}.items() if cell is not None}
        return replace(
            self, settings={name: cells for name, cells in {**self.settings, study: chosen}.items() if cells}
        )

    def fingerprint(self, study: str, tables: Iterable[str]) -> str:
        """A hash of what a study reads. It is stored with a result, to tell whether that is out of date."""
        digests = {name: self.tables[name].digest for name in tables if name in self.tables}
        text = json.dumps([digests, self.settings.get(study, {}), self.currency], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()
