"""What a column, or a study's setting, may hold."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from rtpdesk.arrays import Flags, Floats

# None is a blank. Text that does not suit its column stays in the cell, so that a typing error loses nothing.
Cell: TypeAlias = float | bool | str | None

# HiGHS reads larger values as infinite, and sums of them lose every digit that matters.
LARGEST = 1e15

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def cell_text(cell: Cell) -> str:
    """The shortest text that reads back as the same cell."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return cell if isinstance(cell, str) else repr(cell + 0.0).removesuffix(".0")


def plain_number(text: str) -> float | None:
    """The value of text such as -1.5 or 2e6; None for anything else, 'nan' and '1_000' included."""
    if _NUMBER.fullmatch(text) and math.isfinite(value := float(text)):
        return value
    return None


@dataclass(frozen=True)
class Text:
    """Any text. The other kinds narrow it."""

    def parse(self, text: str) -> Cell:
        return text.strip() or None

    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, str)

    @property
    def allowed(self) -> str:
        return "text"


@dataclass(frozen=True)
class Reference(Text):
    """The name of a row in another table."""

    table: str


@dataclass(frozen=True)
class ProfileName(Text):
    """The name of a profile."""

    @property
    def allowed(self) -> str:
        return "the name of a profile"


@dataclass(frozen=True)
class InputPath(Text):
    """A cell, written TABLE.ROW.COLUMN."""


@dataclass(frozen=True)
class Number(Text):
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None
    whole: bool = False

    def parse(self, text: str) -> Cell:
        value = plain_number(text.strip())
        return super().parse(text) if value is None else value

    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, float) and bool(self.within(cell))

    def within(self, values: Floats | float) -> Flags | bool:
        good: Flags | bool = (values <= LARGEST) & (values >= -LARGEST)
        if self.minimum is not None:
            good = good & (values >= self.minimum)
        if self.above is not None:
            good = good & (values > self.above)
        if self.maximum is not None:
            good = good & (values <= self.maximum)
        return good & (values % 1 == 0) if self.whole else good

    @property
    def number_allowed(self) -> str:
        noun = "a whole number" if self.whole else "a number"
        if self.minimum is not None and self.maximum is not None:
            return f"{noun} from {self.minimum:,.12g} to {self.maximum:,.12g}"
        if self.minimum is not None:
            return f"{noun}, {self.minimum:g} or more"
        if self.above is not None:
            return f"{noun} above {self.above:g}" + ("" if self.maximum is None else f", at most {self.maximum:g}")
        return noun

    @property
    def allowed(self) -> str:
        return self.number_allowed


@dataclass(frozen=True)
class NumberOrProfile(Number):
    """A number, or the name of a profile that gives one for each period."""

    @property
    def allowed(self) -> str:
        return f"{self.number_allowed}, or the name of a profile"


@dataclass(frozen=True)
class NumberList(Text):
    """Kept as text. Commas part the numbers, unless semicolons do and a comma is the decimal mark."""

    minimum: float | None = None

    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, str) and all(map(Number(self.minimum).accepts, _listed(cell)))

    @property
    def allowed(self) -> str:
        return "numbers" + ("" if self.minimum is None else f", {self.minimum:g} or more,") + " with commas between"


def number_list(text: str | None) -> list[float]:
    return [each for each in _listed(text or "") if each is not None]


def _listed(text: str) -> list[float | None]:
    parts = text.replace(",", ".").split(";") if ";" in text else text.split(",")
    return [plain_number(part.strip()) for part in parts if part.strip()]


@dataclass(frozen=True)
class Flag(Text):
    def parse(self, text: str) -> Cell:
        return _FLAGS.get(text.strip().lower(), super().parse(text))

    def accepts(self, cell: Cell) -> bool:
        return isinstance(cell, bool)

    @property
    def allowed(self) -> str:
        return "true or false"


@dataclass(frozen=True)
class Choice(Text):
    labels: Mapping[str, str]
    """What the window shows for each value."""

    def parse(self, text: str) -> Cell:
        wanted = text.strip().lower()
        matches = (value for value, label in self.labels.items() if wanted in (value, label.lower()))
        return next(matches, super().parse(text))

    def accepts(self, cell: Cell) -> bool:
        return cell in self.labels

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.labels)


@dataclass(frozen=True)
class Column:
    """The one declaration that editing, validation, files and the manual all read."""

    name: str
    label: str
    kind: Text
    help: str
    unit: str = ""
    """A $ stands for the project's currency."""
    default: Cell = None
    blank: str = ""
    """What a blank means, where the default does not say."""
    required: bool = False
    group: str = ""
    """Empty for the basic columns, which the window always shows."""

    def heading(self, currency: str = "$") -> str:
        return heading(self.label, self.unit, currency)


def heading(label: str, unit: str, currency: str = "$") -> str:
    return f"{label}, {unit.replace('$', currency)}" if unit else label
