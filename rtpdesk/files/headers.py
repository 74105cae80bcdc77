"""Which column a heading means, in any case or spacing, or as the window labels it, and in which unit."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from rtpdesk.files.units import factor, measure
from rtpdesk.model.schema import TABLES, TableSpec

# Marks a heading that is to be taken letter for letter, so that any name survives export and import.
LITERAL = "'"

_WITH_UNIT = re.compile(r"(.+?)\s*(?:\((.+)\)|\[(.+)\]|,\s*(.+))")
_ENDING_IN_UNIT = re.compile(r"(.+?)[\s_]+(?:in\s)?([^\s_]+(?:\sper\s\S+)?)")


@dataclass(frozen=True)
class Heading:
    name: str
    scale: Decimal = Decimal(1)
    bad_unit: str = ""
    """A unit that does not convert to the column's."""


def loose(text: str) -> str:
    """What remains of a name without case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def match_table(name: str) -> str | None:
    return next((spec.name for spec in TABLES.values() if loose(name) in (spec.name, loose(spec.label))), None)


def match_heading(spec: TableSpec, text: str) -> Heading:
    text, known = text.strip(), _spellings(spec.name)
    if text.startswith(LITERAL) and text[1:]:
        return Heading(text[1:])
    bracketed = _WITH_UNIT.fullmatch(text)
    stem, unit = (bracketed[1], next(filter(None, bracketed.groups()[1:]))) if bracketed else (text, "")
    if not unit and (ending := _ENDING_IN_UNIT.fullmatch(text)) and loose(ending[1]) in known and measure(ending[2]):
        stem, unit = (text, "") if text in spec.declared or spec.series else ending.groups()
    if loose(stem) in known:
        return with_unit(spec, known[loose(stem)], unit)
    if loose(text) in known:
        return Heading(known[loose(text)])
    scale = factor(unit, None) if spec.series and unit else None
    return Heading(text) if scale is None else Heading(stem, scale)


def unit_in(text: str) -> str:
    """The unit that a heading ends in, if any."""
    found = _WITH_UNIT.fullmatch(text) or _ENDING_IN_UNIT.fullmatch(text)
    unit = next(filter(None, found.groups()[1:])) if found else ""
    return unit if measure(unit) else ""


def with_unit(spec: TableSpec, name: str, unit: str) -> Heading:
    wanted = spec.column(name).unit
    if not unit or not (wanted or measure(unit)):
        return Heading(name)
    # A currency of the user's own, such as kr/MWh, is still money.
    scale = factor(unit, wanted) or (
        factor(re.sub(r"^[^/]{1,3}(?=/|$)", "$", unit), wanted) if not measure(unit.split("/")[0]) else None
    )
    return Heading(name, bad_unit=unit) if scale is None else Heading(name, scale)


def written_heading(spec: TableSpec, name: str) -> str:
    survives = match_heading(spec, " ".join(name.split())) == Heading(name) and not name.startswith(LITERAL)
    return name if survives else LITERAL + name


@cache
def _spellings(table: str) -> dict[str, str]:
    spec = TABLES[table]
    stems = {loose(re.sub(r"_(mwh?|hours)$", "", column.name)): column.name for column in spec.columns}
    labels = {loose(column.label): column.name for column in spec.columns}
    own = {} if spec.series else {loose(spec.row_noun): spec.key[0]}
    return own | stems | labels | {loose(name): name for name in spec.declared}
