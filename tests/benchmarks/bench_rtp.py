import math
import tempfile
from dataclasses import replace

import rtpdesk
from tests.benchmarks.timing import command, present, process, report

COMMITMENT = ("min_mw", "startup_cost", "no_load_cost", "event_cost", "annual_cost")


def run(data):
    month, year = present(data / "cases/rts-28-days"), present(data / "cases/rts-year")
    ours, printed = command(month, "rtp"), process("-m", "tests.benchmarks.peer_printed", month)
    assert math.isclose(ours.answer["summary"]["total_cost"], printed.answer, rel_tol=1e-6)
    report("28 days", ours, "the programme as printed", printed)
    report("28 days, greedy", command(month, "rtp", "method=greedy"), "our linear programme", ours)
    with tempfile.TemporaryDirectory() as folder:
        rtpdesk.save(without_commitment(rtpdesk.load(year)), folder)
        peer, same = process("-m", "tests.benchmarks.peer_pypsa", folder), command(folder, "rtp")
    assert math.isclose(same.answer["summary"]["total_cost"], peer.answer, rel_tol=1e-6)
    report("A year", plain := command(year, "rtp"), "PyPSA without commitment", peer)
    with tempfile.TemporaryDirectory() as folder:
        battery = rtpdesk.Table.of(
            "storage", {"name": ["battery"], "power_mw": [400], "energy_mwh": [1600], "efficiency": [0.88]}
        )
        rtpdesk.save(rtpdesk.load(year).with_tables(battery), folder)
        report("A year with a battery", command(folder, "rtp"), "without it", plain)
    report("Designing three tariffs for the example utility", command("example:utility", "tariff"))
    report("A year without commitment", same, "PyPSA, same cost,", peer)


def without_commitment(project):
    tables = (project["units"], project["loads"])
    return project.with_tables(
        *(replace(t, columns={k: c for k, c in t.columns.items() if k not in COMMITMENT}) for t in tables)
    )
