from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

import rtpdesk
from rtpdesk.studies.priority import selection
from tests.helpers import by_name, project, rows, solved

OREN = rtpdesk.load("example:oren")
LOADS = [{"name": name, "mw": 10, "outage_cost": cost} for name, cost in (("low", 1000), ("mid", 3000), ("high", 9000))]


def menu(*tiers):
    keys = ("interruptions_per_year", "relief_mw", "charge_per_kw")
    return [{"name": f"tier {at}", **dict(zip(keys, tier, strict=False))} for at, tier in enumerate(tiers, 1)]


def test_tables_3_to_5():
    result = solved(OREN, "priority")
    matrix = {
        row["event_cost"]: [row[f"tier_{n}_per_kw"] for n in range(1, 7)] for row in rows(result.tables["selection"])
    }
    assert np.array([matrix[cost] for cost in (200, 50, 10, 3, 1, 0.5)]) == pytest.approx(np.array([
        [88, 92, 248, 1030, 3012, 6000], [85, 77, 98, 280, 762, 1500], [84.2, 73, 58, 80, 162, 300],
        [84.06, 72.3, 51, 45, 57, 90], [84.02, 72.1, 49, 35, 27, 30], [84.01, 72.05, 48.5, 32.5, 19.5, 15],
    ]))  # fmt: skip
    assert result.tables["tiers"]["subscribed_mw"] == [200, 400, 600, 500, 400, 300]
    assert result.tables["tiers"]["achieved_mw"] == [2400, 2200, 1800, 1200, 700, 300]
    customers = {
        name: np.array(values) / 1e6 for name, values in result.tables["customers"].items() if name != "customer"
    }
    assert customers["charge"] == pytest.approx([13.2, 9, 13.2, 18.6, 10.2, 13.2, 7.8, 9])
    assert customers["total_cost"] == pytest.approx([16.1, 13, 16.2, 21, 13.7, 16.2, 11.8, 13])
    printed = np.array([160.0, 10.6, 46.4, 192.3, 40.7, 46.4, 10.3, 10.6])
    assert customers["random_interruption_cost"] * 7.6 / 7.56 == pytest.approx(printed, abs=0.051)
    assert (customers["gain"] > 0).all()
    assert by_name(result.tables["fuses"], "customer")["type_1"]["tier_3_mw"] == 100


def test_the_uniform_case():
    loads = [{"name": f"load {at}", "mw": 1, "outage_cost": at + 0.5} for at in range(120)]
    result = solved(project(loads=loads, menu=menu(*((at + 0.5, 120 - at) for at in range(120)))), "priority")
    assert result.tables["efficiency"]["efficiency"][:3] == pytest.approx([0, 0.75, 8 / 9], abs=1e-3)
    often, charge = (
        np.array(result.tables["continuous"][name]) for name in ("interruptions_per_year", "charge_per_kw")
    )
    assert 1000 * charge == pytest.approx((120.5 - often) ** 2 / 2, abs=1)
    assert result.tables["short_menu"]["relief_mw"] == [120, 80, 40]


@pytest.mark.parametrize("seed", range(25))
def test_a_design_gives_the_efficient_allocation_and_short_menus_are_best(seed):
    rng = np.random.default_rng(seed)
    mw, cost = rng.integers(1, 4, 6), np.sort(rng.choice(np.arange(1, 999), 6, replace=False))
    relief = np.sort(rng.choice(np.cumsum(mw), 3, replace=False))[::-1]
    often = np.cumsum(rng.integers(1, 9, 3))
    loads = [{"name": f"load {at}", "mw": mw[at], "outage_cost": cost[at]} for at in rng.permutation(6)]
    system = project(loads=loads, menu=menu(*zip(often, relief, strict=True))[::-1])
    result = solved(system, "priority", event_hours=2)
    each_mw = 2 * np.repeat(cost, mw)
    calls = np.array([max([0, *often[relief > at]]) for at in range(mw.sum())])
    assert result.summary["interruption_cost"] == pytest.approx(each_mw @ calls)
    assert result.summary["random_interruption_cost"] == pytest.approx(each_mw.sum() * calls.mean())
    assert not any("equally" in text for text in result.warnings)
    best = min(
        sum(each_mw[a:b].sum() * calls[a:b].mean() for a, b in pairwise((0, *cuts, mw.sum())))
        for cuts in combinations(range(1, mw.sum()), 2)
    )
    assert result.tables["efficiency"]["interruption_cost"][2] == pytest.approx(best)
    again = solved(system.with_tables(result.offers[0].table), "priority", event_hours=2)
    assert again.summary == pytest.approx(result.summary)
    assert "Use this design" not in [offer.label for offer in again.offers]


def test_charges_lie_midway_and_a_standard_tier_is_implied():
    tiers = solved(project(loads=LOADS, menu=menu((2, 20), (5, 10))), "priority").tables["tiers"]
    assert tiers["name"] == ["tier 1", "tier 2", "standard"]
    assert tiers["charge_per_kw"] == pytest.approx([3 * 2, 0, 6 + 2 * 6])
    assert tiers["credit_per_kw_month"] == pytest.approx([1, 1.5, 0])
    assert (tiers["lowest_charge"][0], tiers["highest_charge"][0]) == pytest.approx((3, 9))


def test_a_blank_between_given_charges_still_sorts_the_loads():
    result = solved(project(loads=LOADS, menu=menu((1, 30, 6.5), (2, 20), (5, 10, 0))), "priority")
    assert result.tables["tiers"]["subscribed_mw"] == [10, 10, 10]


def test_a_poor_menu_is_compared_at_the_relief_it_achieves():
    result = solved(project(loads=LOADS, menu=menu((1, 30, 0.5), (5, 20, 0))), "priority")
    assert result.summary["shortfall_mw"] == 20
    assert result.summary["gain"] == pytest.approx(0)
    assert "Nobody takes tier 2." in result.warnings


def test_revenue_target_cutoff_and_benefit():
    system = project(loads=LOADS, menu=menu((2, 20), (5, 10)))
    assert solved(system, "priority", revenue_target=1e6).summary["revenue"] == pytest.approx(1e6)
    assert solved(system, "priority", cutoff=2000).tables["selection"]["tier"] == ["no contract", "tier 1", "standard"]
    summary = solved(system, "priority", avoided_cost=30).summary
    assert (summary["net_benefit"], summary["benefit_cost_ratio"]) == pytest.approx((600e3 - 300e3, 2))


def test_targets_and_yields_from_profiles():
    profiles = {"hours": [2, 8, 8750], "use": [40, 30, 5], "pump": [2, 10, 10], "spot": [5000, 2000, 30]}
    loads = [{"name": "town", "mw": "use"}, LOADS[0] | {"mw": "pump"}, LOADS[1]]
    states = {"name": ["low", "high"], "probability": [0.5, 0.5], "supply_mw": [42, 99]}
    system = project(loads=loads, profiles=profiles, contingencies=states, menu=menu((1,), (4,)))
    assert solved(system, "priority", target="contingencies").tables["tiers"]["relief_mw"][:2] == [10, 8]
    tiers = solved(system, "priority", target="prices", prices="spot").tables["tiers"]
    assert tiers["relief_mw"][:2] == [20, 10]
    assert tiers["dependable_mw"][:2] == pytest.approx([10, (2 * 2 + 2 * 10) / 4])


@pytest.mark.parametrize(
    ("tiers", "message"),
    [
        ([(1, 31)], '"tier 1", relief_mw: must be at most the total load, 30 MW'),
        ([(1, 10), (2, 20)], '"tier 2", relief_mw: must be at most the 10 MW of "tier 1"'),
        ([(1, 20), (1, 10)], '"tier 2", interruptions_per_year: must differ'),
        ([(1,)], '"tier 1", relief_mw'),
    ],
)
def test_bad_menus_name_the_row(tiers, message):
    with pytest.raises(rtpdesk.InputError, match=message):
        rtpdesk.run(project(loads=LOADS, menu=menu(*tiers)), "priority")


def test_checks_catch_wrong_choices_and_forms(monkeypatch):
    monkeypatch.setattr(selection, "choices", lambda costs: costs.argmin(axis=1)[::-1])
    assert [check.passed for check in rtpdesk.run(OREN, "priority").checks][:2] == [False, False]
    monkeypatch.undo()
    result = rtpdesk.run(OREN, "priority")
    sheet = result.tables["forms"]
    spoiled = replace(
        sheet, fields=tuple(replace(f, values=f.values * 1.01) if f.name == "strike" else f for f in sheet.fields)
    )
    monkeypatch.setitem(rtpdesk.studies.priority.STUDY.solve.__globals__, "forms", lambda _: spoiled)
    assert [check.passed for check in rtpdesk.run(OREN, "priority").checks] == [True, True, False, True]
