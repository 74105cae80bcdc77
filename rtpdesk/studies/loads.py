"""The loads table, as several studies read it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from rtpdesk.model.columns import Cell, Flag
from rtpdesk.model.faults import Fault, cell_fault
from rtpdesk.model.formatting import listing
from rtpdesk.model.table import Table
from rtpdesk.solvers.curves import SHAPES, Curves
from rtpdesk.studies.settings import setting

CURVE_COLUMNS = ("curve", "reference_price", "elasticity")


def curtailable_cells(loads: Table) -> list[Cell]:
    """By load, the number or profile that can be curtailed."""
    rows = zip(loads["mw"], loads["curtailable_mw"], loads["outage_cost"], strict=True)
    return [0.0 if cost is None else whole if part is None else part for whole, part, cost in rows]


def rows_with_curves(loads: Table) -> list[int]:
    return [row for row, curve in enumerate(loads["curve"]) if curve is not None]


def respond_setting(group: str = "") -> Any:
    help = "Loads with a demand curve follow it. Otherwise they keep their stated demand, unless curtailed."
    return setting("Follow demand curves", Flag(), help, default=True, group=group)


def responding_rows(loads: Table, respond: bool) -> tuple[list[int], list[str]]:
    """The loads that follow their curve, and a note on what that leaves unused."""
    rows = rows_with_curves(loads)
    if not respond:
        return [], ['Demand curves are not used, as "Follow demand curves" (respond) is off.'] * bool(rows)
    both = [loads.row_name(row) for row in rows if loads["outage_cost"][row] is not None]
    return rows, [f"These loads follow their demand curve, so they are not also curtailed: {listing(both)}."] * bool(
        both
    )


def read_curves(loads: Table, rows: Sequence[int]) -> Curves:
    shapes = np.array([SHAPES.index(str(loads["curve"][row])) for row in rows], dtype=int)
    return Curves(shapes, loads.numbers("reference_price")[list(rows)], loads.numbers("elasticity")[list(rows)])


def incomplete_curves(loads: Table) -> Iterator[Fault]:
    """A curve needs all three of its cells."""
    for row, cells in enumerate(zip(*(loads[name] for name in CURVE_COLUMNS), strict=True)):
        for name, cell in zip(CURVE_COLUMNS, cells, strict=True):
            if cell is None and any(each is not None for each in cells):
                allowed = loads.spec.column(name).kind.allowed
                yield cell_fault(loads, row, name, f"must be {allowed}, to complete the load's demand curve")
