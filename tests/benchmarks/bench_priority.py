import math

import numpy as np

from tests.benchmarks.bench_scaling import customers
from tests.benchmarks.timing import call, report
from tests.helpers import solved
from tests.programme import Programme


def run(data):
    system = customers(5000)
    mw, cost = (system["loads"].numbers(name) for name in ("mw", "outage_cost"))
    often, relief = (system["menu"].numbers(name) for name in ("interruptions_per_year", "relief_mw"))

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
