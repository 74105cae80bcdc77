from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import rtpdesk
from rtpdesk.solvers.hull import schedules
from rtpdesk.solvers.hull.fleet import Fleet
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.hull import STUDY
from rtpdesk.studies.hull.inputs import read_inputs
from rtpdesk.studies.hull.settings import Settings
from tests.helpers import by_name, project, rows, solved
from tests.programme import Programme

LUMPY = [
    {"name": "A", "capacity_mw": 100, "energy_cost": 20},
    {"name": "B", "capacity_mw": 100, "energy_cost": 30, "min_mw": 50, "startup_cost": 1000},
]


def firm(units, *mw, **tables):
    return project(units=units, loads=[{"name": "town", "mw": "use"}], profiles={"use": mw}, **tables)


def random_fleet(rng):
    units, blocks = [], []
    for name in "abcd"[: rng.integers(2, 5)]:
        size = rng.integers(5, 40)
        units.append(
            {"name": name, "count": rng.choice([1, 1, 2]), "capacity_mw": size, "min_mw": rng.choice([0, 0, 3, size])}
        )
        units[-1] |= {"startup_cost": rng.choice([0, 50, 300]), "no_load_cost": rng.choice([0, 20])}
        blocks += [
            {"unit": name, "mw": mw, "cost": cost}
            for mw, cost in zip((8, 40), np.sort(rng.integers(-5, 60, 2)), strict=True)
        ]
    return units, blocks


def cost_curve(units, blocks):
    """The least cost of each whole number of MW, by trying every output of every copy."""
    least = {0: 0.0}
    for unit in (each for each in units for _ in range(each["count"])):
        low, high = (block["cost"] for block in blocks if block["unit"] == unit["name"])
        fixed = unit["startup_cost"] + unit["no_load_cost"]
        own = [(0, 0)] + [
            (mw, fixed + low * min(mw, 8) + high * max(mw - 8, 0))
            for mw in range(unit["min_mw"], unit["capacity_mw"] + 1)
        ]
        joined = {}
        for (before, cost), (mw, extra) in product(least.items(), own):
            joined[before + mw] = min(joined.get(before + mw, np.inf), cost + extra)
        least = joined
    return least


@pytest.mark.parametrize("seed", range(40))
def test_against_every_commitment(seed, monkeypatch):
    if seed % 10 == 0:
        monkeypatch.setattr(schedules, "MOST_CORNERS", 0)  # So that HiGHS takes over.
    units, blocks = random_fleet(np.random.default_rng(seed))
    least = cost_curve(units, blocks)
    mw, cost = np.array(sorted(least.items())).T
    result = solved(firm(units, *mw, blocks=blocks), "hull", iterations=1)
    for at, row in enumerate(rows(result.tables["prices"])):
        assert row["uplift"] == pytest.approx(
            (row["price"] * mw - cost).max() - row["price"] * mw[at] + cost[at], abs=1e-6
        )
        left, right = np.meshgrid(np.arange(at + 1), np.arange(at, len(mw)))
        share = (mw[at] - mw[left]) / np.maximum(mw[right] - mw[left], 1e-9)
        assert row["uplift"] == pytest.approx(
            cost[at] - (cost[left] + share * (cost[right] - cost[left])).min(), abs=1e-6
        )
    uplift = result.tables["rules"]["uplift"]
    assert uplift[0] <= min(uplift) + 1e-6


@pytest.mark.parametrize("seed", range(15))
def test_flexible_demand_maximises_welfare_on_the_hull(seed):
    rng = np.random.default_rng(seed)
    units, blocks = random_fleet(rng)
    curve, e = ["linear", "exponential", "isoelastic"][seed % 3], rng.uniform(0.3, 2)
    loads = [{"name": "firm", "mw": 4}, {"name": "mill", "mw": 10, "outage_cost": (outage := rng.uniform(10, 90))}]
    loads.append({"name": "homes", "mw": 15, "curve": curve, "reference_price": 40, "elasticity": e})
    result = solved(project(units=units, blocks=blocks, loads=loads), "hull", schedule=False)
    lp, x = Programme(), np.arange(0.0005, 12, 0.001)
    value = (
        40
        * {"linear": np.maximum(1 + (1 - x) / e, 0), "exponential": np.exp((1 - x) / e), "isoelastic": x ** (-1 / e)}[
            curve
        ]
    )
    mix = [(lp.variable(cost), mw) for mw, cost in cost_curve(units, blocks).items()]
    taken = [(lp.variable(-each, 0.015), -1) for each in value if each > 0] + [(lp.variable(-outage, 10), -1)]
    lp.require([(share, 1) for share, _ in mix], 1, 1)
    lp.require(mix + taken, 4, 4)
    lp.minimum()
    assert result.summary["demand_mwh"] == pytest.approx(sum(lp.values[share] * mw for share, mw in mix), abs=0.02)


@pytest.mark.parametrize(("name", "demand", "price"), [("gribik", 9570.7, 94.0), ("scarf", 2318.7, 6.3)])
def test_the_papers_tables_5_to_7(name, demand, price):
    summary = solved(f"example:{name}", "hull").summary
    assert summary["demand_mwh"] == pytest.approx(demand, rel=1e-3)
    assert summary["average_price"] == pytest.approx(price, rel=6e-3)


def test_the_rules_and_each_units_uplift():
    result = solved(firm(LUMPY, 120), "hull")
    rules = by_name(result.tables["rules"], "rule")
    assert [(rules[rule]["price"], rules[rule]["uplift"]) for rule in ("hull", "fixed_commitment", "no_startup")] == [
        (40, 1100),
        (20, 1500),
        (30, 1300),
    ]
    assert (result.tables["units"]["make_whole"], result.tables["units"]["lost_opportunity"]) == ([0, 500], [600, 0])


def test_dispatchable_scales_fixed_costs_but_not_steps():
    gribik = rtpdesk.load("example:gribik").with_tables(*firm([], 50).tables.values())
    rules = by_name(solved(gribik, "hull").tables["rules"], "rule")
    assert rules["dispatchable"]["price"] == 65
    y = np.linspace(0, 600, 60001)
    cost = np.interp(y, np.arange(0, 700, 100), np.cumsum([0, 2500, 3500, 4000, 6500, 9000, 11000]))
    assert rules["quadratic"]["price"] == pytest.approx(2 * 50 * (cost @ y**2) / (y**4).sum(), rel=1e-4)


def test_a_range_of_prices_is_reported():
    prices = solved(firm(LUMPY, 100, 200, 0), "hull").tables["prices"]
    assert (prices["price"], prices["lowest_price"], prices["highest_price"]) == (
        [20, 40, 20],
        [20, 40, None],
        [40, None, 20],
    )


def test_a_start_is_paid_once_in_a_long_period():
    system = project(
        units=LUMPY,
        loads=[{"name": "town", "mw": 120}],
        profiles={"day": ["a"], "hours": [4]},
        days=[{"day": "a", "weight": 3}],
    )
    summary = solved(system, "hull").summary
    assert (summary["average_price"], summary["supply_cost"]) == pytest.approx((32.5, 3 * (1000 + 4 * 2900)))


def test_the_exchange_step_by_step():
    result = solved(firm(LUMPY, 120), "hull", method="subgradient", iterations=3, start_price=50, step=0.25)
    assert result.tables["iterations"]["price"][:4] == pytest.approx([50, 30, 32.5, 32.5 + 5 / 3])
    assert result.summary["distance"] == pytest.approx(40 - 32.5 - 5 / 3)


@pytest.mark.parametrize("name", ["gribik", "scarf", "utility"])
def test_the_default_exchange_comes_close(name):
    summary = solved(f"example:{name}", "hull", method="subgradient", schedule=False).summary
    assert summary["distance"] < 0.15 * summary["average_price"]


def test_an_iterate_beyond_capacity_has_blank_uplift():
    table = solved("example:gribik", "hull", method="subgradient", start_price=5, iterations=2).tables["iterations"]
    assert table["uplift"][0] is None


def test_noise_is_seeded():
    demand = [
        solved("example:scarf", "hull", noise=0.01, seed=seed, schedule=False).summary["demand_mwh"]
        for seed in (1, 1, 2)
    ]
    assert demand[0] == demand[1] != demand[2]


@pytest.mark.parametrize(
    ("mw", "message"),
    [(20, 'exactly 20 MW on day "typical", period 2'), (130, '30 MW short on day "typical", period 2')],
)
def test_demand_that_cannot_be_met(mw, message):
    with pytest.raises(rtpdesk.NoSolutionError, match=message):
        rtpdesk.run(firm(LUMPY[1:], 60, mw), "hull")


def test_prices_come_first_and_survive_a_stop():
    class StopAtPrices(Progress):
        def preview(self, answer):
            self.stop()

    result = STUDY.run(firm(LUMPY, 120), StopAtPrices())
    assert (result.status, result.tables["prices"]["price"], result.summary["uplift"]) == ("stopped", [40], None)


@pytest.mark.parametrize(
    ("method", "spoil", "failing"),
    [
        (
            "hull",
            lambda s: replace(s, price=s.price + 1),
            {"Supply meets demand on the hull", "No other price gives less uplift"},
        ),
        ("dispatch", lambda found: (found[0] * 1.01, found[1]), {"The schedule is feasible", "Its cost adds up"}),
        ("best_profit", lambda profit: profit * 1.01, {"The uplift adds up"}),
    ],
)
def test_checks_catch_a_wrong_answer(monkeypatch, method, spoil, failing):
    honest = getattr(Fleet, method)
    monkeypatch.setattr(Fleet, method, lambda *arguments: spoil(honest(*arguments)))
    assert failing <= {check.name for check in rtpdesk.run(firm(LUMPY, 120), "hull").checks if not check.passed}


@pytest.mark.parametrize("seed", range(8))
def test_the_cost_curve_agrees_with_highs_on_awkward_numbers(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    size = rng.uniform(5, 200, 9)
    units = {"name": list("abcdefghi"), "capacity_mw": [*size[:-1], "wind"], "count": rng.integers(1, 3, 9)}
    units |= {"min_mw": [*(size * rng.choice([0, 0.37, 1], 9))[:-1], 0], "startup_cost": [*rng.uniform(0, 3000, 8), 0]}
    blocks = [
        {"unit": n, "mw": mw, "cost": c}
        for n in "abcdef"
        for mw, c in zip((31.3, 47.7, 200), np.sort(rng.uniform(5, 80, 3)), strict=True)
    ]
    profiles = {"use": rng.uniform(0.2, 0.9, 12) * size[:-1].sum(), "wind": rng.uniform(0, 99, 12)}
    system = project(units=units, blocks=blocks, loads=[{"name": "town", "mw": "use"}], profiles=profiles)
    inputs = read_inputs(system, Settings())

    def costs():
        running = schedules.Scheduler(inputs.fleet, Progress()).running(np.arange(12), profiles["use"])
        return inputs.fleet.dispatch(running, profiles["use"])[1].sum(axis=1)

    monkeypatch.setattr(schedules, "CORNERS_PER_SOLVE", np.inf)
    by_curve = costs()
    monkeypatch.setattr(schedules, "CORNERS_PER_SOLVE", 0)
    assert by_curve == pytest.approx(costs(), rel=1e-8)
