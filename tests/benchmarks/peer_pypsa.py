"""Prints PyPSA's least cost for a CSV folder of hourly periods with no commitment: a generator for each cost step."""

import sys
from pathlib import Path

import pandas as pd
import pypsa

units, blocks, loads, profiles = (
    pd.read_csv(Path(sys.argv[1]) / f"{name}.csv") for name in ("units", "blocks", "loads", "profiles")
)
network = pypsa.Network()
network.set_snapshots(profiles.index)
network.add("Bus", "bus")
fixed, varying = {}, {}


def series(cell):
    return profiles[cell] if cell in profiles else pd.Series(float(cell), profiles.index)


def offer(name, mw, cost, limit):
    fixed[name] = {"p_nom": mw.max(), "marginal_cost": cost, "e_sum_max": float("inf") if pd.isna(limit) else limit}
    if mw.nunique() > 1:
        varying[name] = mw / mw.max()


for unit in units.to_dict("records"):
    steps = blocks[blocks.unit == unit["name"]]
    assert len(steps) < 2 or pd.isna(unit["energy_limit_mwh"])
    left = series(unit["capacity_mw"])
    for number, (mw, cost) in enumerate(list(zip(steps.mw, steps.cost, strict=True)) or [(left.max(), 0.0)]):
        offer(f"{unit['name']} {number}", left.clip(upper=mw), cost, unit["energy_limit_mwh"])
        left = left - left.clip(upper=mw)
for load in loads.to_dict("records"):
    offer(load["name"], series(load["mw"]), load["outage_cost"], None)
table = pd.DataFrame(fixed).T
network.add("Generator", table.index, bus="bus", **table)
network.generators_t.p_max_pu = pd.DataFrame(varying).rename_axis("snapshot")
network.add("Load", "all", bus="bus", p_set=sum(map(series, loads.mw)))
network.optimize(solver_name="highs", io_api="direct")
print(f"\n{network.objective}")
