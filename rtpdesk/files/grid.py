"""A file or sheet as rows of cells, before anything is known of their meaning."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

# A workbook's numbers stay numbers. All else is text, a blank being empty.
Raw: TypeAlias = str | float


@dataclass(frozen=True)
class ReadOptions:
    """What settles a file that can be read in two ways. None lets the file decide, or stops if it cannot."""

    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    encoding: str | None = None


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    """The file, or the sheet."""
    rows: list[list[Raw]]
    separator: str = ""
    notes: tuple[str, ...] = ()


def is_blank(cell: Raw) -> bool:
    return isinstance(cell, str) and not cell.strip()


def filled(row: list[Raw]) -> int:
    return sum(not is_blank(cell) for cell in row)
