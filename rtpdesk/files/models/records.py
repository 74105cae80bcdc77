"""What the readers of other tools' models share."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, TypeAlias

from rtpdesk.files.delimited import read_delimited
from rtpdesk.files.disk import read_bytes
from rtpdesk.files.limits import require_rows
from rtpdesk.model.columns import cell_text, plain_number
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.model.table import Table

Row: TypeAlias = dict[str, Any]


class Record(dict[str, str]):
    """A row of another tool's file, which knows where it came from."""

    place = ""

    def __missing__(self, column: str) -> str:
        raise InputError(f'{self.place}: there is no column "{column}".')

    def number(self, column: str, blank: float | None = None) -> float:
        text = (self[column] if blank is None else self.get(column, "")).strip()
        if blank is not None and text.lower() in ("", "na", "nan"):
            return blank
        if (value := float(text) if text in ("inf", "-inf") else plain_number(text)) is None:
            raise InputError(f'{self.place}, {column}: must be a number; found "{text}"')
        return value


def read_columns(path: Path) -> dict[str, Sequence[str]]:
    head, *rows = [row for row in read_delimited(path.name, read_bytes(path)).rows if row] or [[]]
    if ragged := [line for line, row in enumerate(rows, 2) if len(row) != len(head)]:
        raise InputError(f'"{path.name}", row {ragged[0]}: it must have {len(head)} values, as the headings do.')
    return dict(zip(map(cell_text, head), zip(*rows, strict=True) if rows else [()] * len(head), strict=True))


def read_records(path: Path) -> list[Record]:
    columns = read_columns(path)
    records = [Record(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    for line, record in enumerate(records, 2):
        record.place = f'"{path.name}", row {line}'
    return records


@contextmanager
def understood(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise InputError(f'"{name}" is not a complete {kind}: it lacks {error}.') from None
    except (ValueError, TypeError, IndexError, AttributeError, ArithmeticError, RecursionError) as error:
        raise InputError(f'"{name}" is not a valid {kind}: {error}.') from None


def curve_as_steps(unit: str, points: Sequence[tuple[float, float]]) -> tuple[float, list[Row], bool]:
    """A no-load cost and steps from zero, given the hourly cost at outputs from the minimum up; and whether it is
    convex."""
    (least, cost), pieces = (
        points[0],
        [(b[0] - a[0], (b[1] - a[1]) / (b[0] - a[0])) for a, b in pairwise(points) if b[0] > a[0]],
    )
    if least > 0:
        pieces.insert(0, (least, min([cost / least, *(slope for _, slope in pieces[:1])])))
    slopes = list(accumulate((slope for _, slope in pieces), max))
    steps = [{"unit": unit, "mw": round(mw, 10), "cost": slope} for (mw, _), slope in zip(pieces, slopes, strict=True)]
    convex = all(
        abs(slope - given) <= 1e-6 * abs(slope) + 1e-9 for (_, given), slope in zip(pieces, slopes, strict=True)
    )
    return max(cost - least * (slopes[0] if slopes else 0), 0.0), steps, convex


def build_project(title: str, profiles: Mapping[str, Sequence[object]], **tables: list[Row]) -> Project:
    made = [Table.of("profiles", profiles)]
    for name, rows in tables.items():
        require_rows(name, len(rows))
        made.append(
            Table.of(
                name, {key: [row.get(key) for row in rows] for key in dict.fromkeys(k for row in rows for k in row)}
            )
        )
    return Project(title=title).with_tables(*made)
