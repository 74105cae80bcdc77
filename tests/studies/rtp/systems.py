"""Small random systems that use every column of the study."""

import numpy as np

from tests.helpers import project


def random_tables(seed, days=None, money=1.0, power=1.0):
    rng = np.random.default_rng(seed)
    lengths = rng.integers(1, 5, days or rng.integers(1, 4))
    size, weights = lengths.sum(), rng.integers(1, 40, len(lengths))
    profiles = {
        "day": [f"day {day}" for day, length in enumerate(lengths) for _ in range(length)],
        "hours": rng.choice([0.5, 1, 3], size),
    }
    hours = float(np.repeat(weights, lengths) @ profiles["hours"])

    def maybe(chance, low, high, scale):
        return float(rng.integers(low, high)) * scale if rng.random() < chance else None

    def varying(low, high, scale, chance=0.4):
        if rng.random() > chance:
            return maybe(1, low, high, scale)
        profiles[name := f"series {len(profiles)}"] = rng.integers(low, high, size) * scale
        return name

    units, blocks, loads = [], [], []
    for number in range(rng.integers(2, 6)):
        units.append({
            "name": f"unit {number}",
            "count": maybe(0.3, 0, 4, 1),
            "capacity_mw": varying(20, 100, power),
            "min_mw": maybe(0.4, 0, 21, power),
            "energy_cost": varying(-5, 80, money, 0.2),
            "startup_cost": maybe(0.6, 0, 900, money * power),
            "no_load_cost": maybe(0.3, 0, 200, money * power),
            "annual_cost": maybe(0.3, 0, 400, money * power * hours),
            "energy_limit_mwh": maybe(0.25, 0, 50, power * hours),
        })  # fmt: skip
        if rng.random() < 0.3:
            costs = np.sort(rng.integers(0, 90, 3)) * money
            blocks += [
                {"unit": f"unit {number}", "mw": mw * power, "cost": c}
                for mw, c in zip((15, 30, 60), costs, strict=True)
            ]
    if rng.random() < 0.3 and not blocks:
        units.append({**units[0], "name": "twin"})
    for number in range(rng.integers(1, 4)):
        loads.append({
            "name": f"load {number}",
            "mw": varying(10, 80, power, 0.8),
            "curtailable_mw": maybe(0.3, 0, 11, power),
            "outage_cost": varying(20, 400, money, 0.2) if rng.random() < 0.8 else None,
            "event_cost": maybe(0.5, 0, 600, money * power),
            "annual_cost": maybe(0.3, 0, 200, money * power * hours),
            "energy_limit_mwh": maybe(0.2, 0, 10, power * hours),
            "other_price": varying(10, 120, money) if rng.random() < 0.3 else None,
            "other_fixed_cost": maybe(0.3, 0, 100, money * power * hours),
        })  # fmt: skip
    calendar = {"day": [f"day {day}" for day in range(len(lengths))], "weight": weights}
    return {"units": units, "blocks": blocks, "loads": loads, "profiles": profiles, "days": calendar}


def random_project(seed, **options):
    return project(**random_tables(seed, **options))


def flexible_project(seed, **options):
    tables, rng = random_tables(seed, **options), np.random.default_rng(seed + 1)

    def sometimes(**choices):
        return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.4}

    for unit in tables["units"]:
        unit |= sometimes(daily_limit_mwh=[0, 60, 200])
    for load in tables["loads"]:
        load |= sometimes(
            daily_limit_mwh=[10, 50], max_events=[0, 10, 35], max_hours=[5, 40], makeup=[0.5, 1, 1.2], makeup_mw=[3, 30]
        )
    stores = [{"name": f"store {at}", "efficiency": rng.choice([0.8, 1])} for at in range(rng.integers(3))]
    return project(**tables, storage=[each | sometimes(power_mw=[5, 30], energy_mwh=[0, 20, 90]) for each in stores])
