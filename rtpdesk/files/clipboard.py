"""Blocks of cells, as spreadsheets put them on the clipboard."""

from collections.abc import Iterable, Sequence

from rtpdesk.files.delimited import delimited_text, split_rows
from rtpdesk.files.grid import Raw, is_blank
from rtpdesk.files.headers import Heading, match_heading
from rtpdesk.files.limits import require_values
from rtpdesk.files.numbers import read_column, read_number
from rtpdesk.model.columns import Cell, cell_text
from rtpdesk.model.edits import unused_name
from rtpdesk.model.faults import InputError
from rtpdesk.model.formatting import counted
from rtpdesk.model.table import Table


def block_text(rows: Iterable[Iterable[Cell]], mark: str) -> str:
    return delimited_text(rows, "\t", mark).removesuffix("\r\n")


def read_block(text: str) -> list[list[Raw]]:
    """Rows of equal length."""
    require_values("The clipboard", text.count("\t") + text.count("\n"))
    rows = split_rows("The clipboard", text.removesuffix("\n").removesuffix("\r"), "\t")
    width = max(1, *map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def pasted_columns(
    table: Table, block: list[list[Raw]], under: Sequence[str], mark: str
) -> dict[str, tuple[Cell, ...]]:
    """The block's cells by column. `under` names the columns from the cursor on; a row of headings overrides it."""
    headings = _headings(table, block, mark)
    if headings is not None:
        block = block[1:]
    else:
        names = list(under)
        while table.spec.series and len(names) < len(block[0]):
            names.append(unused_name("profile", [*table.columns, *names]))
        if len(names) < len(block[0]):
            raise InputError(
                f"The block has {counted(len(block[0]), 'column')}, and there is room for {len(names)} from here. "
                "Start further left, show more columns, or copy the headings with it."
            )
        headings = [Heading(name) for name in names]
    return {
        each.name: read_column(
            table.spec.column(each.name), cells, mark, each.scale, each.name not in table.spec.declared
        )
        for each, cells in zip(headings, zip(*block, strict=True), strict=False)
    }


def _headings(table: Table, block: list[list[Raw]], mark: str) -> list[Heading] | None:
    spec, texts = table.spec, list(map(cell_text, block[0]))
    if len(block) < 2 or any(is_blank(text) or read_number(text, mark) is not None for text in texts):
        return None
    headings = [match_heading(spec, text) for text in texts]
    known = sum(each.name in spec.declared for each in headings)
    over_numbers = spec.series and all(read_number(cell_text(cell), mark) is not None for cell in block[1][-1:])
    if known <= len(texts) / 2 and not over_numbers:
        return None
    for text, each in zip(texts, headings, strict=True):
        if each.bad_unit or [other.name for other in headings].count(each.name) > 1:
            raise InputError(f'The heading "{text}" is repeated, or has a unit that does not suit its column.')
    return headings
