"""What can be wrong with the input, said so that the user can find and mend it."""

import difflib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from rtpdesk.model.columns import Cell, cell_text
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table

# A profile pasted one column off has thousands of faults, which would bury the others.
MOST_PER_COLUMN = 25


@dataclass(frozen=True)
class Fault:
    message: str
    """What is allowed, and what was found."""
    table: str = ""
    """A table's name, or 'settings', or empty for a fault in a file as a whole."""
    column: str = ""
    row: int | None = None
    row_name: str = ""

    def __str__(self) -> str:
        return self._placed(self.table, self.column)

    def labelled(self) -> str:
        """As the window says it, with labels in place of identifiers."""
        spec = TABLES.get(self.table)
        if spec is None:
            return self._placed(self.table.capitalize(), self.column)
        return self._placed(spec.label, self.column and spec.column(self.column).label)

    def _placed(self, table: str, column: str) -> str:
        row = "" if self.row is None else f"row {self.row + 1}"
        named = f'{row} "{self.row_name}"'.strip() if self.row_name else row
        place = ", ".join(part for part in (table, named, column) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(Exception):
    """The input cannot be used. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        seen: Counter[tuple[str, str]] = Counter()
        lines = []
        for fault in self.faults:
            seen[fault.table, fault.column] += 1
            if seen[fault.table, fault.column] <= MOST_PER_COLUMN:
                lines.append(str(fault))
        lines += [
            str(Fault(f"and {count - MOST_PER_COLUMN:,} more faults", table, column))
            for (table, column), count in seen.items()
            if count > MOST_PER_COLUMN
        ]
        return "\n".join(lines)


class NoSolutionError(Exception):
    """The input is valid, but no plan can serve the load. The message says where, and by how much."""


def shown(cell: Cell) -> str:
    if cell is None:
        return "a blank"
    return f'"{cell}"' if isinstance(cell, str) else cell_text(cell)


def cell_fault(table: Table, row: int, column: str, rule: str, advice: str = "") -> Fault:
    """A fault that reads 'must be ...; found ...'."""
    found = shown(table.columns[column][row] if column in table.columns else None)
    return Fault(f"{rule}; found {found}{advice}", table.name, column, row, table.row_name(row))


def nearest(name: str, known: Iterable[str]) -> str:
    """Advice to append to a message about an unknown name; empty if nothing is close."""
    by_lower = {option.lower(): option for option in known}
    matches = difflib.get_close_matches(name.lower(), by_lower, n=1)
    return f'. Did you mean "{by_lower[matches[0]]}"?' if matches else ""
