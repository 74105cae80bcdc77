"""The fast paths against the programme as printed."""

import numpy as np
import pytest

import rtpdesk
from rtpdesk.solvers.pricing import linear
from tests.helpers import project, rows, solved
from tests.studies.rtp.plain import plain_optimum
from tests.studies.rtp.systems import flexible_project, random_project, random_tables


def agrees(system, wanted, **settings):
    if wanted is None:
        with pytest.raises(rtpdesk.NoSolutionError, match="MW short on day"):
            rtpdesk.run(system, "rtp", **settings)
    else:
        result = solved(system, "rtp", **settings)
        assert result.status == "optimal"
        assert result.summary["total_cost"] == pytest.approx(wanted, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("seed", range(120))
def test_linear(seed):
    system = random_project(seed)
    agrees(system, plain_optimum(system))


@pytest.mark.parametrize("seed", range(200, 260))
def test_linear_by_spans(seed, monkeypatch):
    monkeypatch.setattr(linear, "SPAN_PERIODS", 2)
    system = random_project(seed, days=6)
    agrees(system, plain_optimum(system))


@pytest.mark.parametrize("seed", range(300, 380))
def test_integer(seed):
    system = random_project(seed)
    agrees(system, plain_optimum(system, whole=True), method="mip", gap=0)


@pytest.mark.parametrize("seed", range(600, 700))
def test_storage_shifting_and_contract_limits(seed, monkeypatch):
    monkeypatch.setattr(linear, "SPAN_PERIODS", 3 if seed % 2 else 99)
    system = flexible_project(seed)
    agrees(system, plain_optimum(system))
    if seed % 3 == 0:
        agrees(system, plain_optimum(system, whole=True), method="mip", gap=0)


@pytest.mark.parametrize(("money", "power"), [(1e-4, 1), (1e5, 1), (1, 1e-4), (1e3, 1e4), (1e-3, 1e-3)])
@pytest.mark.parametrize("seed", range(12))
def test_any_scale(seed, money, power):
    for method in ("lp", "mip"):
        wanted = plain_optimum(random_project(seed), whole=method == "mip")
        scaled = random_project(seed, money=money, power=power)
        agrees(scaled, wanted and wanted * money * power, method=method, gap=0)


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("seed", range(400, 470))
def test_greedy_brackets_the_optimum(seed, partial):
    tables = random_tables(seed)
    tables["units"].append({"name": "last resort", "capacity_mw": 300, "energy_cost": 500, "startup_cost": 100})
    system = project(**tables)
    summary = solved(system, "rtp", method="greedy", partial_annual=partial).summary
    assert summary["lower_bound"] <= plain_optimum(system) * (1 + 1e-9) + 1e-6
    assert summary["total_cost"] >= plain_optimum(system, whole=not partial) * (1 - 1e-9) - 1e-6


def step_by_step(system, step):
    """Section 3.1 word for word, on one day with no limits."""
    periods = rows(system["profiles"])
    weight = rows(system["days"])[0]["weight"]
    hours = np.array([period["hours"] for period in periods])

    def series(row, key, blank=0.0):
        cell = row.get(key, blank)
        return np.array([period[cell] if isinstance(cell, str) else cell for period in periods])

    resources = [
        (series(u, "capacity_mw"), series(u, "energy_cost"), series(u, "min_mw"), u) for u in rows(system["units"])
    ]
    resources += [(series(c, "mw"), series(c, "outage_cost"), 0 * hours, c) for c in rows(system["loads"])]
    load, start = sum(series(c, "mw") for c in rows(system["loads"])), np.min([r[1] for r in resources], axis=0)
    ticks = np.zeros(len(periods))
    while True:
        price, short = start + step * ticks, load.copy()
        for mw, cost, minimum, row in resources:
            output = np.where(price >= cost, mw, minimum)
            profit = hours @ (output * (price - cost)) - row.get("startup_cost", 0) - row.get("event_cost", 0)
            if profit >= 0 and weight * profit >= row.get("annual_cost", 0):
                short -= output
        if short.max() <= 0:
            return price
        ticks[np.argmax(short * hours)] += 1


@pytest.mark.parametrize("seed", range(500, 540))
def test_greedy_jumps_reach_the_papers_prices(seed):
    tables = random_tables(seed, days=1)
    kept = ("name", "capacity_mw", "min_mw", "startup_cost", "annual_cost", "mw", "event_cost")
    costs = np.random.default_rng(seed)
    units = [{"energy_cost": costs.integers(60)} | {k: v for k, v in u.items() if k in kept} for u in tables["units"]]
    loads = [{"outage_cost": costs.integers(200)} | {k: v for k, v in c.items() if k in kept} for c in tables["loads"]]
    system = project(units=units, loads=loads, profiles=tables["profiles"], days=tables["days"])
    result = solved(system, "rtp", method="greedy", step=2)
    assert result.tables["prices"]["price"] == pytest.approx(step_by_step(system, 2))
