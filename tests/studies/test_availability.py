from collections import Counter
from dataclasses import replace
from itertools import combinations, product
from math import prod

import numpy as np
import pytest

import rtpdesk
from rtpdesk.solvers import outages
from rtpdesk.studies.availability import fleet
from tests.helpers import project, rows, solved

UNITS = [{"name": "a", "count": 2, "capacity_mw": 100, "outage_rate": 0.1}]


def test_the_published_figures_of_the_ieee_system():
    summary = solved("example:ieee-rts79", "availability").summary
    assert summary["lole_hours"] == pytest.approx(9.39418, abs=1e-5)
    assert summary["lole_days"] == pytest.approx(1.36886, abs=1e-5)
    assert summary["unserved_mwh"] == pytest.approx(1176, abs=0.5)


@pytest.mark.parametrize("seed", range(40))
def test_against_every_state_and_every_staircase(seed):
    rng = np.random.default_rng(seed)
    hours, wind, use = rng.integers(1, 4, 3), rng.integers(0, 20, 3), rng.integers(10, 70, 3)
    units = [(rng.integers(1, 60) / 2, rng.choice([0, 0.05, 0.2, 0.3, 1])) for _ in range(4)] + [
        ("wind", rng.choice([0, 0.2]))
    ]
    system = project(
        units=[{"name": f"unit {at}", "capacity_mw": mw, "outage_rate": rate} for at, (mw, rate) in enumerate(units)],
        loads=[{"name": "town", "mw": "use", "curtailable_mw": 5, "outage_cost": 1}],
        profiles={"hours": hours, "wind": wind, "use": use},
    )
    chance, lole, unserved, relieved = Counter(), 0, 0, 0
    for period, out in product(range(3), product([True, False], repeat=5)):
        weight = hours[period] * prod(rate if down else 1 - rate for (_, rate), down in zip(units, out, strict=True))
        supply = sum(wind[period] if mw == "wind" else mw for (mw, _), down in zip(units, out, strict=True) if not down)
        chance[supply] += weight / hours.sum()
        lole, relieved = lole + weight * (supply < use[period]), relieved + weight * (supply < use[period] - 5)
        unserved += weight * max(use[period] - supply, 0)
    reached = {level: sum(p for mw, p in chance.items() if mw >= level) for level in chance}
    firm = max(level for level in reached if reached[level] >= 0.913)
    higher = sorted(level for level in reached if level > firm)
    best = max(
        sum((b - a) * reached[b] for a, b in zip((0, firm, *steps), (firm, *steps), strict=False))
        for count in range(3)
        for steps in combinations(higher, count)
    )
    summary = solved(system, "availability", steps=3, firm_reliability=0.913).summary
    names = ("lole_hours", "unserved_mwh", "lole_hours_with_curtailment", "firm_mw", "staircase_mw")
    assert [summary[name] for name in names] == pytest.approx([lole, unserved, relieved, firm, best])


def test_a_large_fleet_matches_the_binomial():
    from scipy.stats import binom

    units = [{"name": "a", "count": 900, "capacity_mw": 51, "outage_rate": 0.05}, {"name": "b", "capacity_mw": 7}]
    system = project(units=units, loads=[{"name": "town", "mw": 51 * 820}])
    assert solved(system, "availability").summary["lole_hours"] == pytest.approx(binom.cdf(819, 900, 0.95), rel=1e-9)
    assert solved(system, "availability", firm_reliability=1).summary["firm_mw"] == 7


def test_curtailment_replaces_firm_capacity():
    loads = [{"name": "firm", "mw": 80}, {"name": "mill", "mw": 50, "outage_cost": 9}]
    assert solved(project(units=UNITS, loads=loads), "availability").summary["replaced_firm_mw"] == pytest.approx(30)


def test_the_grid_rounds_down_and_says_so():
    result = solved(project(units=[{"name": "a", "capacity_mw": 19.9}]), "availability", grid_mw=5)
    assert result.summary["firm_mw"] == 15
    assert "grid of 5 MW" in result.warnings[0]


def test_the_offered_contingencies_promise_no_more_than_there_is():
    system = project(units=UNITS)
    offered = solved(system, "availability", firm_reliability=0.95).offers[0].table
    assert offered["supply_mw"] == (0, 100, 200)
    assert offered["probability"] == pytest.approx((0.01, 0.18, 0.81))
    assert not any("promise" in text for text in solved(system.with_tables(offered), "availability").warnings)
    bold = project(units=UNITS, contingencies=[row | {"supply_mw": row["supply_mw"] + 1} for row in rows(offered)])
    assert any("promise more" in text for text in solved(bold, "availability").warnings)


@pytest.mark.parametrize(
    ("owner", "name", "spoil", "failing"),
    [
        (outages, "convolve", lambda d: replace(d, probability=d.probability * 0.999), "The chances sum to 1"),
        (outages, "convolve", lambda d: replace(d, mw=d.mw + 1), "The curve's shape matches the units"),
        (fleet, "best_staircases", lambda found: [each // 2 for each in found], "No step gains by moving"),
        (outages.Supply, "loss_chance", lambda chance: chance * 1.001, "Loss-of-load hours add up"),
        (outages.Supply, "unserved_mw", lambda mw: mw * 1.001, "Unserved energy adds up"),
    ],
)
def test_checks_catch_a_wrong_answer(monkeypatch, owner, name, spoil, failing):
    honest = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: spoil(honest(*arguments)))
    assert failing in [c.name for c in rtpdesk.run("example:ieee-rts79", "availability").checks if not c.passed]
