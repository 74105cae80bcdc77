"""`rtpdesk profile`."""

import argparse
import json
import sys
from pathlib import Path

from rtpdesk.files.grid import ReadOptions
from rtpdesk.files.headers import loose
from rtpdesk.files.series.hourly import UNITS, Request, read_hourly, series_layout
from rtpdesk.files.workbooks import read_grids
from rtpdesk.model.faults import InputError
from rtpdesk.model.formatting import listing, number


def add_profile_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a text file or workbook with dates and times")
    parser.add_argument("--column", required=True, metavar="NAME", help="the heading of the values")
    parser.add_argument("--where", action="append", default=[], metavar="COLUMN=VALUE", help="read only such rows")
    parser.add_argument("--sheet", metavar="NAME", help="default: the first that has the column")
    parser.add_argument("--unit", choices=UNITS, help="default: as the heading says, else MW")
    parser.add_argument("--stamps", choices=("start", "end"), help="which end of a step the times mark")
    parser.add_argument("--dates", choices=("day-first", "month-first"), help="the order in a date such as 03/04/2025")
    parser.add_argument("--fill", action="store_true", help="fill gaps by straight lines")
    parser.add_argument("--json", action="store_true", help="print JSON")


def print_profile(options: argparse.Namespace) -> int:
    reading = ReadOptions(options.decimal, options.dates, options.encoding)
    sheets = read_grids(options.file, reading)
    if options.sheet is not None and options.sheet not in sheets:
        raise InputError(f'There is no sheet "{options.sheet}". The sheets are {listing(list(sheets), 20)}.')
    for name in [options.sheet] if options.sheet else sheets:
        layout = series_layout(grid := sheets[name]())
        if loose(options.column) in map(loose, layout.headings):
            break
    ending = options.stamps and options.stamps == "end"
    request = Request(options.column, pairs(options.where, "--where", "zone=North"), options.unit, ending, options.fill)
    series = read_hourly(grid, layout, request, reading)
    print(series.about, *series.notes, sep="\n", file=sys.stderr)
    totals = series.summary()
    words = (
        f"{totals['hours']:,} hours from {series.day[0]} to {series.day[-1]}: "
        f"{number(totals['energy_mwh'], 9)} MWh, peaking at {number(totals['peak_mw'], 9)} MW"
    )
    print(json.dumps(totals) if options.json else words)
    return 0


def pairs(texts: list[str], flag: str, example: str) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise InputError(f'{flag} takes KEY=VALUE, such as {example}; found "{text}"')
    return {key.strip(): value for key, _, value in (text.partition("=") for text in texts)}
