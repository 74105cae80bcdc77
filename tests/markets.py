"""Random customer groups and contingencies."""

import numpy as np

from tests.helpers import project


def random_market(seed, groups=None, states=None, extras=True):
    rng = np.random.default_rng(seed)
    loads = []
    for number in range(groups or rng.integers(1, 4)):
        curve = str(rng.choice(["linear", "exponential", "isoelastic"]))
        loads.append(
            {
                "name": f"group {number}",
                "mw": rng.integers(50, 500),
                "curve": curve,
                "reference_price": rng.integers(40, 200),
                "elasticity": rng.uniform(1.5, 4) if curve == "isoelastic" else rng.uniform(0.2, 1.5),
                "outage_cost": rng.integers(1, 1500) * (rng.random() < 0.8),
                "outage_cost_rise": rng.choice([0, 50, 400]),
            }
        )
    count, total = states or rng.integers(1, 5), sum(load["mw"] for load in loads)
    share = rng.uniform(0.4, 1.4, count) if states else np.append(rng.choice([0, 0.4, 0.7, 1, 1.3, 3], count - 1), 0.8)
    table = {
        "name": [f"state {at}" for at in range(count)],
        "probability": rng.dirichlet(np.ones(count)),
        "supply_mw": share * total,
    }
    if extras:
        table["energy_cost"] = rng.integers(0, 250, count) if rng.random() < 0.4 else [rng.choice([0, 30])] * count
        table["demand_shift"] = rng.choice([0, 0.1, 0.4], count) * (rng.random() < 0.4)
    return project(loads=loads, contingencies=table)
