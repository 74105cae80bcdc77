from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

import rtpdesk
from rtpdesk.solvers.bracket import Bracket
from rtpdesk.solvers.contracts import menu as solver
from rtpdesk.solvers.contracts.equilibrium import solve_equilibrium
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.interruptible import STUDY
from tests.helpers import project, rows, solved
from tests.markets import random_market

GROUP = {
    "name": "all",
    "mw": 1000,
    "curve": "exponential",
    "reference_price": 100,
    "elasticity": 0.5,
    "outage_cost": 80,
}
STATES = {"name": list("abcd"), "probability": [0.02, 0.08, 0.2, 0.7], "supply_mw": [600, 800, 950, 1100]}


def utility(load, shares):
    """The marginal value, integrated numerically. The substitution tames the isoelastic curve's pole at zero."""
    e, (node, weight) = load["elasticity"], np.polynomial.legendre.leggauss(60)
    top, u = np.minimum(shares, 1 + e if load["curve"] == "linear" else np.inf), (node + 1) / 2
    x = top[:, None] * u**9
    marginal = {"linear": 1 + (1 - x) / e, "exponential": np.exp((1 - x) / e), "isoelastic": x ** (-1 / e)}[
        load["curve"]
    ]
    return load["mw"] * load["reference_price"] * top * (marginal @ (4.5 * weight * u**8))


def brute_force(system):
    """Every rationing pattern with every amount on a grid, in one linear programme. The grid is refined where used."""
    states, loads = system["contingencies"], rows(system["loads"])
    chance, supply, fuel, shift = map(states.numbers, ("probability", "supply_mw", "energy_cost", "demand_shift"))
    shares = coarse = np.geomspace(1e-8, 1e3, 250)
    for width in (0.2, 0.02, 0):
        values, uses = [], []
        for at, load in enumerate(loads):
            d, gain = load["mw"] * shares, utility(load, shares)
            loss = load["outage_cost"] * d + load["outage_cost_rise"] * d**2 / (2 * load["mw"])
            for pattern in product([0, 1], repeat=len(chance)):
                use, reliability = np.array(pattern) * (d[:, None] + shift * load["mw"]), chance @ pattern
                values.append(reliability * gain - (1 - reliability) * loss - use @ (chance * fuel))
                uses.append(np.hstack([use, np.tile(np.arange(len(loads)) == at, (len(d), 1))]))
        limits = np.append(supply, np.ones(len(loads)))
        found = linprog(-np.concatenate(values), np.vstack(uses).T, limits, options={"presolve": False})
        used = shares[found.x.reshape(-1, len(shares)).any(axis=0)]
        shares = np.append(coarse, np.outer(used, np.linspace(1 - width, 1 + width, 21)))
    return -found.fun


@pytest.mark.parametrize("seed", range(50))
def test_against_every_rationing_pattern(seed):
    system = random_market(seed)
    assert solved(system, "interruptible", trials=2).summary["welfare"] == pytest.approx(
        brute_force(system), rel=1e-5, abs=1e-3
    )


@pytest.mark.parametrize("seed", range(100, 130))
def test_the_two_algorithms_agree_on_one_group(seed, monkeypatch):
    system = random_market(seed, groups=1, states=5, extras=False)
    first = solved(system, "interruptible", fuel_cost=seed % 3 * 20, trials=2).tables["contracts"]
    monkeypatch.setattr(solver, "solve_one_group", lambda m: solve_equilibrium(m, Bracket(Progress(), solver.EXACT)))
    second = solved(system, "interruptible", fuel_cost=seed % 3 * 20, trials=2).tables["contracts"]
    for column in ("reliability", "price", "sold_mw"):
        assert first[column] == pytest.approx(second[column], rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("seed", range(200, 210))
def test_larger_markets_prove_themselves_and_keep_the_papers_bounds(seed):
    for row in rows(solved(random_market(seed, 8, 8, extras=seed % 2), "interruptible", trials=2).tables["dropping"]):
        assert row.get("at_least", 0) - 1e-3 <= row["welfare_lost"] <= row.get("at_most", np.inf) + 1e-3


def test_dropping_a_contract_is_the_papers_shorter_supply_list():
    full = solved(project(loads=[GROUP], contingencies=STATES), "interruptible")
    shorter = solved(
        project(loads=[GROUP], contingencies=STATES | {"supply_mw": [600, 600, 950, 1100]}), "interruptible"
    )
    assert full.tables["dropping"]["welfare_lost"][1] == pytest.approx(
        full.summary["welfare"] - shorter.summary["welfare"]
    )


def test_firm_only_is_section_4_1():
    summary = solved(project(loads=[GROUP], contingencies=STATES), "interruptible").summary
    assert summary["firm_only_price"] == pytest.approx(100 * np.exp(0.4 / 0.5))
    assert summary["firm_only_unused_mw"] == pytest.approx(0.08 * 200 + 0.2 * 350 + 0.7 * 500)


def test_surplus_supply_is_free():
    states = {"name": ["a"], "probability": [1], "supply_mw": [5000]}
    contracts = solved(project(loads=[GROUP | {"curve": "linear"}], contingencies=states), "interruptible").tables[
        "contracts"
    ]
    assert contracts["price"] + contracts["sold_mw"] == pytest.approx([0, 1500])


def test_independent_shifts_pair_with_every_contingency():
    paired = [
        s | {"name": f"{s['name']}{shift}", "probability": s["probability"] * chance, "demand_shift": shift}
        for s in rows(project(contingencies=STATES)["contingencies"])
        for shift, chance in ((0, 0.7), (0.2, 0.3))
    ]
    result = solved(
        project(loads=[GROUP], contingencies=STATES), "interruptible", shifts="0,0.2", shift_probabilities="0.7,0.3"
    )
    assert result.summary["welfare"] == pytest.approx(
        solved(project(loads=[GROUP], contingencies=paired), "interruptible").summary["welfare"]
    )


def test_contingencies_are_derived_from_the_units():
    result = solved("example:utility", "interruptible")
    assert "derived from the units" in result.warnings[0]
    assert max(result.tables["contracts"]["reliability"]) == pytest.approx(0.999, abs=1e-4)


def test_trial_prices_are_honest():
    system = project(loads=[GROUP], contingencies={"name": ["a"], "probability": [1], "supply_mw": [600]})
    assert any("not converged" in text for text in solved(system, "interruptible", trials=1).warnings)
    assert solved(system, "interruptible").summary["trial_error"] < 0.01


@pytest.mark.parametrize(
    ("load", "states", "message"),
    [
        ({}, {"probability": [0.02, 0.08, 0.1, 0.7]}, "probability: the probabilities must sum to 1; they sum to 0.9$"),
        ({}, {"supply_mw": [1, None, 3, 4]}, '"b", supply_mw'),
        ({"curve": None}, {}, '"all", curve'),
        ({"curve": "isoelastic", "elasticity": 1}, {}, '"all", elasticity: must be above 1'),
    ],
)
def test_bad_input_names_the_cell(load, states, message):
    with pytest.raises(rtpdesk.InputError, match=message):
        rtpdesk.run(project(loads=[GROUP | load], contingencies=STATES | states), STUDY.name)


@pytest.mark.parametrize(
    ("field", "failing"),
    [
        ("scarcity_price", "No customer prefers another contract or amount"),
        ("scarcity_price", "No menu gives more welfare"),
        ("amount", "No contingency is oversold"),
        ("share", "The supplier cannot earn more"),
    ],
)
def test_checks_catch_a_wrong_answer(monkeypatch, field, failing):
    honest = solver.solve_one_group
    monkeypatch.setattr(
        solver, "solve_one_group", lambda m: replace(honest(m), **{field: getattr(honest(m), field) * 1.02})
    )
    result = rtpdesk.run(project(loads=[GROUP], contingencies=STATES), "interruptible")
    assert failing in [check.name for check in result.checks if not check.passed]
