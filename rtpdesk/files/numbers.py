"""Numbers as people write them: either decimal mark, thousands separators, currency signs and percentages."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rtpdesk.files.grid import Grid, Raw, ReadOptions
from rtpdesk.files.units import CURRENCY, factor, scaled
from rtpdesk.model.columns import Cell, Column, Number, cell_text, plain_number
from rtpdesk.model.faults import InputError

MARKS = {"point": ".", "comma": ","}

_WRITTEN = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+]?)\s*(?P<before>{CURRENCY})?\s*(?P<inner>[-+(]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<power>[eE][-+]?[0-9]+)?\s*(?P<unit>[^0-9()]*?)\s*(?P<close>\))?"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN_COLUMN = re.compile(r"[-+0-9.eE\n]*")
_TIDY = str.maketrans({"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"})


def _pattern(mark: str) -> re.Pattern[str]:
    group = "[" + ("," if mark == "." else ".") + "' ]"
    whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}({group})[0-9]{{3}}(?:\1[0-9]{{3}})*|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}})"
    return re.compile(rf"{whole}(?:[{mark}][0-9]*)?")


_VALID = {mark: _pattern(mark) for mark in MARKS.values()}


def decimal_mark(grid: Grid, columns: Iterable[Sequence[Raw]], options: ReadOptions) -> str:
    """The mark that the numbers themselves show. Raises InputError if a value such as 1,234 could be either."""
    if options.decimal:
        return MARKS[options.decimal]
    texts = {cell for column in columns for cell in column if isinstance(cell, str)}
    if grid.separator != ";" and not any("," in text or text.count(".") > 1 for text in texts):
        return "."
    shown, doubtful = set(), []
    for text in texts:
        if written := _WRITTEN.fullmatch(text.translate(_TIDY).strip()):
            marks = [mark for mark, valid in _VALID.items() if valid.fullmatch(written["digits"])]
            if len(marks) == 1 or (written["power"] and _EITHER_WAY.fullmatch(written["digits"])):
                shown.add(marks[0] if len(marks) == 1 else written["digits"][-4])
            elif _EITHER_WAY.fullmatch(written["digits"]):
                doubtful.append(text.strip())
    if doubtful and len(shown) != 1:
        raise InputError(
            f'"{grid.name}": "{min(doubtful)}" can be read in two ways, as nothing shows whether the decimal mark is a '
            "point or a comma. Choose the decimal mark (--decimal point or --decimal comma)."
        )
    return "," if shown == {","} else "."


def read_number(text: str, mark: str, unit: str | None = None) -> float | None:
    """None unless it is a number in a unit that converts to `unit`, None being any."""
    written = _WRITTEN.fullmatch(text.translate(_TIDY).strip())
    if written is None or bool(written["close"]) != (bool(written["open"]) or written["inner"] == "("):
        return None
    digits = written["digits"]
    if not _VALID[mark].fullmatch(digits):
        mark = "." if mark == "," else ","  # Such as 0.5 among commas, which has only one reading.
    value = plain_number(re.sub(rf"[^0-9{mark}]", "", digits).replace(",", ".") + (written["power"] or ""))
    by = _cell_factor(written["before"] or "", written["unit"], unit)
    if value is None or by is None or not _VALID[mark].fullmatch(digits) or (written["sign"] and written["inner"]):
        return None
    return scaled(-value if written["close"] or "-" in (written["sign"], written["inner"]) else value, by)


def read_cell(column: Column, raw: Raw, mark: str, scale: Decimal = Decimal(1), any_unit: bool = False) -> Cell:
    """What does not suit the column stays as text, for validation to point at."""
    if not isinstance(column.kind, Number):
        return column.kind.parse(cell_text(raw))
    if isinstance(raw, float):
        return scaled(raw, scale)
    value = read_number(raw, mark, None if any_unit else column.unit)
    if value is None:
        return raw.strip() or None
    return value if _has_own_unit(raw) else scaled(value, scale)


def read_column(column: Column, cells: Sequence[Raw], mark: str, scale: Decimal, any_unit: bool) -> tuple[Cell, ...]:
    if isinstance(column.kind, Number) and scale == 1 and (plain := plain_floats(cells, mark)) is not None:
        return plain
    read = {raw: read_cell(column, raw, mark, scale, any_unit) for raw in set(cells)}
    return tuple(map(read.__getitem__, cells))


def plain_floats(cells: Sequence[Raw], mark: str) -> tuple[float, ...] | None:
    """The quick way through a long column of plain numbers."""
    try:
        text = "\n".join(cells)  # type: ignore[arg-type]
        if mark == ",":
            text = text.replace(".", "?").replace(",", ".")
        values = tuple(map(float, text.split("\n"))) if _PLAIN_COLUMN.fullmatch(text) else ()
    except (TypeError, ValueError):
        return None
    return values if len(values) == len(cells) and max(map(abs, values), default=0) < 1e300 else None


def _cell_factor(currency: str, written: str, unit: str | None) -> Decimal | None:
    if re.fullmatch(CURRENCY, written):
        currency, written = written, ""
    if not written:
        return Decimal(1) if not currency or unit is None or unit.startswith("$") else None
    return factor(currency + written, unit)


def _has_own_unit(text: str) -> bool:
    written = _WRITTEN.fullmatch(text.translate(_TIDY).strip())
    return bool(written and written["unit"] and not re.fullmatch(CURRENCY, written["unit"]))
