"""Random days, small enough to list every commitment."""

import numpy as np

from tests.helpers import project


def random_unit(rng, name):
    """Its row, and its rows of blocks and starts."""
    most = int(rng.integers(40, 200))
    least, on = int(rng.integers(0, most * 0.6)) * (rng.random() < 0.8), rng.random() < 0.5
    sometimes = {
        "no_load_cost": rng.integers(0, 300),
        "startup_cost": rng.integers(0, 2000),
        "min_up_hours": rng.choice([0.5, 1, 2, 3, 4.5]),
        "min_down_hours": rng.choice([0.5, 1, 2, 3, 4.5]),
        "ramp_up_mw": rng.integers(5, most),
        "ramp_down_mw": rng.integers(5, most),
        "startup_mw": rng.choice([least, rng.integers(least, most)]),
        "shutdown_mw": rng.choice([least, rng.integers(least, most)]),
        "initial_mw": rng.integers(least, most + 1) * on,
        "holds_reserve": rng.random() < 0.6,
    }
    unit = {key: value for key, value in sometimes.items() if rng.random() < 0.65}
    unit |= {"name": name, "capacity_mw": most, "min_mw": least, "energy_cost": rng.integers(-5, 60)}
    unit |= {"initial_hours": rng.choice([0.5, 1, 3, 20]) * (1 if on else -1), "must_run": on and rng.random() < 0.15}
    if rng.random() < 0.15:
        unit["daily_limit_mwh"] = most * rng.integers(2, 5)
    costs, colder = np.sort(rng.integers(5, 70, 3)), np.sort(rng.integers(0, 2000, 3))
    blocks = [
        {"unit": name, "mw": most * part, "cost": cost} for part, cost in zip((0.5, 0.25, 0.25), costs, strict=True)
    ]
    starts = [{"unit": name, "after_hours": after, "cost": cost} for after, cost in zip((1, 2, 4), colder, strict=True)]
    return unit, blocks * (rng.random() < 0.5), starts * (rng.random() < 0.5)


def random_day(seed, units=3, periods=4, extras=True):
    rng = np.random.default_rng(seed)
    fleet = [random_unit(rng, f"unit {number}") for number in range(units)]
    total, buses = sum(unit["capacity_mw"] for unit, _, _ in fleet), ["north", "south", "west"]
    profiles = {
        "day": ["day"] * periods,
        "period": range(1, periods + 1),
        "hours": rng.choice([0.5, 1, 1, 2, 3] if seed % 2 else [1], periods),
        "demand": (rng.uniform(0.35, 0.75, periods) * total).round(),
        "wind": rng.integers(0, 60, periods),
    }
    tables = {
        "units": [unit for unit, _, _ in fleet],
        "blocks": [row for _, blocks, _ in fleet for row in blocks],
        "starts": [row for _, _, starts in fleet for row in starts],
        "loads": [{"name": "town", "mw": "demand", "outage_cost": 500 if rng.random() < 0.8 else None}],
        "reserves": [{"name": "spinning", "mw": rng.integers(1, 15)}] * (not extras or rng.random() < 0.5),
    }
    if extras:
        shifting = {"outage_cost": 20, "daily_limit_mwh": 30, "makeup": rng.choice([0, 0.5, 1]), "makeup_mw": 8}
        tables["units"] += [{"name": "wind", "capacity_mw": "wind", "holds_reserve": False}] * (rng.random() < 0.5)
        tables["loads"] += [{"name": "pumps", "mw": 20, **shifting}] * (rng.random() < 0.4)
        store = {"name": "battery", "power_mw": 15, "energy_mwh": 25, "efficiency": 0.85}
        tables["storage"] = [store] * (rng.random() < 0.3)
    if extras and rng.random() < 0.5:
        ends = [("north", "south"), ("north", "south"), ("south", "west"), ("west", "north")][: rng.integers(1, 5)]
        tables["lines"] = [
            {"name": f"line {at}", "from_bus": a, "to_bus": b, "reactance": rng.uniform(0.01, 0.1), "limit_mw": limit}
            for at, ((a, b), limit) in enumerate(zip(ends, rng.integers(20, 120, 4), strict=False))
        ]
        for row in tables["units"] + tables["loads"] + tables["storage"]:
            row["bus"] = str(rng.choice(buses))
    return project(profiles=profiles, **{name: rows for name, rows in tables.items() if rows})
