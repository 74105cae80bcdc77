"""Each study at a usual size, and at ten times its days, units or loads. Times leave out the program's start."""

import json
import tempfile

import numpy as np

import rtpdesk
from tests.benchmarks.timing import present, process
from tests.helpers import project
from tests.markets import random_market

RUNS = """
import json, sys, time, rtpdesk
case, study, settings = rtpdesk.load(sys.argv[1]), sys.argv[2], json.loads(sys.argv[3])
rtpdesk.run("example:five-bus", "market") if study == "market" else None
start = time.perf_counter()
assert all(check.passed for check in rtpdesk.run(case, study, **settings).checks)
print(time.perf_counter() - start)
"""


def run(data):
    year = rtpdesk.load(present(data / "cases/rts-year"))
    day = rtpdesk.load(present(data / "data/pglib-uc/rts_gmlc/2020-07-06.json"))
    spans, days = (first_days(year, 36), first_days(year, 360)), "36 days"
    week = first_days(year, 7)
    for study, usual, (small, large), settings in (
        ("rtp", days, spans, {}),
        ("rtp", "76 units", (week, tenfold(week)), {}),
        ("tariff", "3 days", (first_days(year, 3), first_days(year, 30)), {"price": 60, "design": False}),
        ("availability", days, spans, {}),
        ("availability", "76 units", (week, tenfold(week)), {}),
        ("interruptible", "5 groups", [random_market(0, n, 10, extras=False) for n in (5, 50)], {}),
        ("priority", "1,000 loads", (customers(1000), customers(10_000)), {}),
        ("options", days, spans, {"prices": "wind"}),
        ("hull", days, spans, {}),
        ("market", "73 units", (day, tenfold(day)), {"schedule": False}),
        ("typical_days", days, spans, {}),
    ):
        one, ten = (measure(each, study, settings) for each in (small, large))
        print(
            f"  {study}, {usual} and ten times that: {one.answer:.2f} s and {ten.answer:.2f} s; "
            f"{one.gigabytes:.2f} GB and {ten.gigabytes:.2f} GB",
            flush=True,
        )


def measure(case, study, settings):
    with tempfile.TemporaryDirectory() as folder:
        rtpdesk.save(case, path := f"{folder}/case.rtpdesk")
        return process("-c", RUNS, path, study, json.dumps(settings))


def first_days(case, count):
    columns = {name: cells[: 24 * count] for name, cells in case["profiles"].columns.items()}
    return case.with_tables(rtpdesk.Table.of("profiles", columns))


def tenfold(case):
    """Ten copies of every unit and load. Their costs differ a little, so that none can be merged."""
    tables = []
    for table in (case[name] for name in ("units", "blocks", "starts", "loads", "reserves") if case[name].size):
        columns = {
            name: [varied(name, cell, copy) for copy in range(10) for cell in cells] for name, cells in table.content
        }
        tables.append(rtpdesk.Table.of(table.name, columns))
    return case.with_tables(*tables)


def varied(column, cell, copy):
    if column in ("name", "unit"):
        return f"{cell} {copy}"
    return cell * (1 + copy / 100) if column.endswith("cost") and isinstance(cell, float) else cell


def customers(count):
    rng = np.random.default_rng(0)
    mw = rng.uniform(0.1, 2, count)
    loads = {
        "name": [f"load {at}" for at in range(count)],
        "mw": mw,
        "outage_cost": np.sort(rng.lognormal(7, 1.5, count)),
    }
    tiers = {"interruptions_per_year": np.geomspace(0.1, 60, 10), "relief_mw": np.cumsum(mw)[:: -count // 10]}
    return project(loads=loads, menu={"name": list("abcdefghij"), **tiers})
