"""A run as it looks in a terminal: a progress bar, then a readable summary."""

import sys
import textwrap
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from rtpdesk.model.columns import heading
from rtpdesk.model.formatting import quantity
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.result import STATUS_LABELS, Result, ResultTable, shown_value
from rtpdesk.studies.study import Study

_MOST_ROWS, _MOST_COLUMNS, _WIDTH = 12, 8, 100


class _Bar(Progress):
    def __init__(self) -> None:
        from tqdm import tqdm

        super().__init__()
        self.bar = tqdm(total=1.0, leave=False, delay=0.5, bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}")

    def stage(self, text: str) -> None:
        self.bar.set_description_str(text, refresh=False)
        self.advance(0.0)

    def advance(self, fraction: float) -> None:
        self.bar.update(min(max(fraction, 0.0), 1.0) - self.bar.n)


def run_in_terminal(work: Callable[[Progress], Result]) -> Result:
    """Ctrl+C stops the study as the window's Stop does, with its best answer so far."""
    progress = _Bar() if sys.stderr.isatty() else Progress()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, progress)
        try:
            while not future.done():
                wait([future], timeout=0.2)
        except KeyboardInterrupt:
            progress.stop()
    if isinstance(progress, _Bar):
        progress.bar.close()
    return future.result()


def summary(study: Study[Any], result: Result) -> str:
    width = max(len(figure.label) for figure in result.figures)
    passed = sum(bool(check.passed) for check in result.checks)
    lines = [
        f"{study.label}: {STATUS_LABELS[result.status].lower()}",
        textwrap.fill(result.conclusion, _WIDTH),
        "",
        *(f"  {each.label:<{width}}  {quantity(each.value, each.unit, result.currency)}" for each in result.figures),
        "",
        *_table(result.sheets[0], result.currency),
        "",
        f"Checks: {passed} of {len(result.checks)} pass",
        *(f"  {'ok    ' if check.passed else 'FAILED'} {check.name}: {check.detail}" for check in result.checks),
        *(textwrap.fill(f"Warning: {text}", _WIDTH, subsequent_indent="  ") for text in result.warnings),
    ]
    return "\n".join(lines)


def _table(sheet: ResultTable, currency: str) -> Iterator[str]:
    columns = [
        [heading(each.label, each.unit, currency), *(shown_value(v, each.unit) for v in each.plain()[:_MOST_ROWS])]
        for each in sheet.fields[:_MOST_COLUMNS]
    ]
    widths = [max(map(len, column)) for column in columns]
    yield sheet.label
    for row in zip(*columns, strict=True):
        yield "  " + "  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True))
    if sheet.size > _MOST_ROWS:
        yield f"  and {sheet.size - _MOST_ROWS:,} more rows; --out or --json gives every table in full"
