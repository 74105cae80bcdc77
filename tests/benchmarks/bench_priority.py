import math

import numpy as np

from tests.benchmarks.timing import call, report
from tests.helpers import project, solved
from tests.programme import Programme


def run(data):
    rng = np.random.default_rng(0)
    mw, cost = rng.uniform(0.1, 2, 5000), np.sort(rng.lognormal(7, 1.5, 5000))
    often, relief = np.geomspace(0.1, 60, 10), np.cumsum(mw)[::-500]
    loads = {"name": [f"load {at}" for at in range(5000)], "mw": mw, "outage_cost": cost}
    system = project(
        loads=loads, menu={"name": list("abcdefghij"), "interruptions_per_year": often, "relief_mw": relief}
    )

    def assignment():
        lp = Programme()
        shares = np.array([[lp.variable(each * n) for n in often] for each in cost])
        for row, size in zip(shares, mw, strict=True):
            lp.require([(x, 1) for x in row], size, size)
        for column, size in zip(shares.T[1:], -np.diff(relief, append=0)[1:], strict=True):
            lp.require([(x, 1) for x in column], size, size)
        return lp.minimum()

    ours, peer = call(lambda: solved(system, "priority")), call(assignment, repeats=1)
    assert math.isclose(ours.answer.summary["interruption_cost"], peer.answer, rel_tol=1e-6)
    report("5,000 loads and 10 tiers, whole study", ours, "the assignment alone, by HiGHS,", peer)
