"""What a scenario is made of."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from rtpdesk.model.columns import Cell

Kind: TypeAlias = Literal["cell", "add", "off", "scale", "setting"]
KINDS: tuple[Kind, ...] = ("cell", "add", "off", "scale", "setting")


@dataclass(frozen=True)
class Change:
    """cell: a value in a row of the base. add: a value in a new row. off: a row left out.

    scale: a column times the value. setting: `table` is the study.
    """

    kind: Kind
    table: str
    row: str = ""
    column: str = ""
    value: Cell = None


Scenario: TypeAlias = tuple[Change, ...]
