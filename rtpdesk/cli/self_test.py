"""`rtpdesk self-test`: proves that an installed copy solves, draws and saves."""

import math
import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NoReturn

from rtpdesk import api
from rtpdesk.files.resources import MANUAL
from rtpdesk.studies.registry import STUDIES
from rtpdesk.studies.result import Result
from rtpdesk.system import has_display, leave, require_window_libraries

# For each study: an example, its settings, and a figure with its value from a paper or an independent solver.
KNOWN: dict[str, tuple[str, dict[str, object], str, float]] = {
    "rtp": ("smith", {"method": "mip"}, "total_cost", 771.525),
    "tariff": ("smith", {"price": 0.549}, "revenue", 727.974),
    "availability": ("ieee-rts79", {}, "lole_hours", 9.3941755),
    "interruptible": ("contracts", {}, "welfare", 357656.555),
    "priority": ("oren", {}, "revenue", 94.2e6),
    "options": (
        "smith",
        {"forward": 60, "early_sigma": 0.5, "late_sigma": 1, "early_strike": 80, "late_strike": 150},
        "double_call_premium",
        11.841439,
    ),
    "hull": ("scarf", {}, "average_price", 6.3125),
    "market": ("five-bus", {}, "schedule_cost", 17479.896925),
    "typical_days": ("ieee-rts79", {"count": 6, "peaks": 2}, "days", 8),
    "compare": ("utility", {"study": "availability"}, "scenarios", 5),
    "sweep": ("smith", {"input": "units.peak_5.energy_cost", "values": "0.4,0.7"}, "runs", 2),
}


class FailedError(Exception):
    pass


def self_test() -> NoReturn:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    require_window_libraries()
    results, failures = dict[str, Result](), 0
    with tempfile.TemporaryDirectory() as folder:
        for name, step in _steps(results, Path(folder)):
            try:
                print(f"ok     {name}{step() or ''}", flush=True)
            except Exception as error:
                failures += 1
                print(f"FAILED {name}: {error!r}", flush=True)
    print(f"self-test: {failures} failed")
    leave(int(bool(failures)))


def _steps(results: dict[str, Result], folder: Path) -> Iterator[tuple[str, Callable[[], str | None]]]:
    yield from ((study.label, partial(_solve, name, results)) for name, study in STUDIES.items())
    yield "The window and every study's charts", partial(_draw, results, folder)
    yield "A project, a workbook and a report", partial(_save, results, folder)
    yield (
        "The manual",
        lambda: _require(all((MANUAL / f"{name}.md").is_file() for name in STUDIES), "a page is missing"),
    )


def _solve(study: str, results: dict[str, Result]) -> None:
    example, settings, figure, wanted = KNOWN[study]
    results[study] = result = api.run(f"example:{example}", study, scenario=None, **settings)
    _require(all(check.passed for check in result.checks), "a check failed")
    _require(
        math.isclose(result.summary[figure] or 0, wanted, rel_tol=1e-6),
        f"{figure} is {result.summary[figure]}, not {wanted}",
    )


def _draw(results: dict[str, Result], folder: Path) -> str:
    from rtpdesk.gui.trial import draw_every_result

    return f" ({draw_every_result(results.values(), folder)})"


def _save(results: dict[str, Result], folder: Path) -> None:
    project = api.load("example:utility")
    for name in ("project.rtpdesk", "tables.xlsx"):
        api.save(project, folder / name, results.values())
        _require(api.load(folder / name) == project, f"{name} did not come back the same")
    api.export(results["rtp"], report := folder / "report.pdf")
    _require(report.read_bytes().startswith(b"%PDF") and b"/Image" in report.read_bytes(), "the report has no charts")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise FailedError(otherwise)
