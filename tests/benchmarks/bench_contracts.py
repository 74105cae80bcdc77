import math

import gen_adequacy
import numpy as np

from rtpdesk.solvers.outages import build_supply
from rtpdesk.solvers.progress import Progress
from tests.benchmarks.timing import call, report
from tests.helpers import project, solved
from tests.markets import random_market


def run(data):
    rng = np.random.default_rng(0)
    mw, rate = rng.integers(10, 600, 1000).astype(float), rng.uniform(0.02, 0.12, 1000)
    load = np.round(rng.uniform(0.5, 0.92, 8760) * mw.sum())
    units = {"name": [f"unit {at}" for at in range(1000)], "capacity_mw": mw, "outage_rate": rate}
    system = project(units=units, loads=[{"name": "all", "mw": "use"}], profiles={"use": load})

    def ours():
        supply = build_supply(mw, rate, np.zeros((8760, 0)), np.zeros(0), 1.0, Progress())
        return supply.loss_chance(load).sum(), supply.unserved_mw(load).sum()

    def peers():
        fleet = [gen_adequacy.Generator(size, 1 - chance, 1000) for size, chance in zip(mw, rate, strict=True)]
        peer = gen_adequacy.SingleNodeSystem(fleet, load, resolution=1)
        return peer.lole(), peer.epns() * 8760

    mine, peer = call(ours), call(peers)
    assert math.isclose(mine.answer[0], peer.answer[0], rel_tol=2e-3), (mine.answer, peer.answer)
    report("Loss of load, 1,000 units", mine, "gen_adequacy", peer)
    report(
        "The whole study with 10 steps", call(lambda: solved(system, "availability", steps=10)), "gen_adequacy", peer
    )
    market = random_market(0, groups=50, states=50, extras=False)
    report("The menu for 50 groups by 50 contingencies, whole study", call(lambda: solved(market, "interruptible")))
