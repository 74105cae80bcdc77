import tempfile
from pathlib import Path

import rtpdesk
from rtpdesk.model.changes import Change
from rtpdesk.model.edits import set_cells
from rtpdesk.model.scenarios import with_scenario
from tests.benchmarks.timing import Timing, command, present, process, report


def run(data):
    month, costs, seconds = rtpdesk.load(source := present(data / "cases/rts-28-days")), range(60, 260, 10), 0.0
    with tempfile.TemporaryDirectory() as folder:
        for cost in costs:
            rtpdesk.save(set_cells(month, "loads", {"outage_cost": {1: float(cost)}}), folder)
            seconds += command(folder, "rtp", repeats=1).seconds
        ours = process(
            "-m",
            "rtpdesk",
            "sweep",
            source,
            "rtp",
            "--json",
            f"--vary=loads.smelting.outage_cost={','.join(map(str, costs))}",
        )
        report("20 runs of 28 days", Timing(ours.seconds, None), "20 commands", Timing(seconds, None))
        year = many = rtpdesk.load(present(data / "cases/rts-year"))
        for at in range(50):
            many = with_scenario(many, f"wind {at}", (Change("scale", "profiles", "", "wind", at / 25),))
        for name, project in (("none", year), ("50", many)):
            rtpdesk.save(project, path := Path(folder, "a.rtpdesk"))
            print(f"  A year with scenarios ({name}): {path.stat().st_size:,} bytes")
