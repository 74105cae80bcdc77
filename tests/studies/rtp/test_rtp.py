from dataclasses import replace

import numpy as np
import pytest

import rtpdesk
from rtpdesk.solvers.pricing import methods
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies.rtp import STUDY
from tests.helpers import by_name, project, solved
from tests.studies.rtp.plain import plain_optimum

WITHOUT_LINKS = rtpdesk.load("example:utility").with_tables(rtpdesk.Table("storage"))
PLANT = {"name": "plant", "capacity_mw": 100, "energy_cost": 20}
PEAKER = {"name": "peaker", "capacity_mw": 100, "energy_cost": 90}


def test_smiths_linear_programme():
    result = solved("example:smith", "rtp")
    assert result.summary["total_cost"] == pytest.approx(759.05)
    assert result.tables["prices"]["price"] == pytest.approx([0.01, 0.035, 1.03, 0.53, 0.3675, 0.035])
    assert result.warnings == ()


def test_smiths_integer_prices_fail_to_recover_cost():
    result = solved("example:smith", "rtp", method="mip")
    assert [result.summary[name] for name in ("total_cost", "revenue", "supply_cost")] == pytest.approx(
        [771.525, 562.02, 636.045]
    )
    assert any("do not recover" in text for text in result.warnings)
    assert any("would be short" in text for text in result.warnings)


@pytest.mark.parametrize("step", [0.01, None])
def test_smiths_greedy_method_does_no_worse_than_the_paper(step):
    summary = solved("example:smith", "rtp", method="greedy", step=step).summary
    assert 750 < summary["lower_bound"] <= 759.05 < 771.525 <= summary["total_cost"] <= 834


def test_the_example_utility_agrees_with_the_plain_programme():
    wanted = plain_optimum(rtpdesk.load("example:utility"))
    assert solved("example:utility", "rtp").summary["total_cost"] == pytest.approx(wanted, rel=1e-9)


def test_prices_follow_the_rows_of_the_input():
    profiles = {"day": ["b", "a", "b"], "period": [2, 1, 1], "demand": [150, 50, 60]}
    result = solved(project(units=[PLANT, PEAKER], loads=[{"name": "town", "mw": "demand"}], profiles=profiles), "rtp")
    assert [result.tables["prices"][key] for key in ("day", "period", "price")] == [
        ["b", "a", "b"],
        [2, 1, 1],
        [90, 20, 20],
    ]


@pytest.mark.parametrize("method", ["lp", "mip"])
@pytest.mark.parametrize("units", [[PLANT], [PLANT, PEAKER]])
def test_load_exactly_on_a_step_pays_for_the_last_mwh(units, method):
    result = solved(project(units=units, loads=[{"name": "town", "mw": 100}]), "rtp", method=method)
    assert result.tables["prices"]["price"] == [20]


def test_limit_values_rents_and_the_investment_signal():
    hydro = {"name": "hydro", "capacity_mw": 50, "energy_cost": 5, "energy_limit_mwh": 87600}
    year = {"profiles": {"day": ["all"], "hours": [24]}, "days": {"day": ["all"], "weight": [365]}}
    result = solved(project(units=[PLANT, PEAKER, hydro], loads=[{"name": "town", "mw": 150}], **year), "rtp")
    assert by_name(result.tables["energy_limits"])["hydro"]["value"] == pytest.approx(85)
    assert by_name(result.tables["units"])["plant"]["rent"] == pytest.approx(70 * 100 * 8760)
    assert result.tables["investment"]["capital_cost_per_kw"] == pytest.approx([70 * 8.76, 0, 85 * 87600 / 50e3])


def test_who_subscribes():
    loads = [
        {"name": "firm", "mw": 110},
        {"name": "keen", "mw": 10, "outage_cost": 30, "annual_cost": 100},
        {"name": "dear", "mw": 10, "outage_cost": 30, "annual_cost": 700},
        {"name": "leaver", "mw": 10, "other_price": 40},
    ]
    result = solved(project(units=[PLANT, PEAKER], loads=loads), "rtp")
    assert result.tables["loads"]["service"] == ["Firm", "Subscribes", "Does not subscribe", "Other service"]
    assert result.summary["revenue"] == pytest.approx(90 * 120)


def test_derating():
    system = project(units=[PLANT | {"outage_rate": 0.2}, PEAKER], loads=[{"name": "town", "mw": 90}])
    assert solved(system, "rtp").summary["total_cost"] == pytest.approx(90 * 20)
    assert solved(system, "rtp", derate=True).summary["total_cost"] == pytest.approx(80 * 20 + 10 * 90)


def test_what_is_assumed_or_unused_is_said():
    wind = {"name": "wind", "capacity_mw": 10, "energy_cost": -5, "ramp_up_mw": 3, "colour": "white"}
    text = " ".join(solved(project(units=[wind], loads=[{"name": "town", "mw": 5}]), "rtp").warnings)
    assert all(word in text for word in ("negative energy cost", "ramp_up_mw", '"colour"'))


@pytest.mark.parametrize("method", ["lp", "mip", "greedy"])
def test_no_load_and_no_cost(method):
    system = project(units=[{"name": "sun", "capacity_mw": 5}], loads=[{"name": "town", "mw": 0}])
    assert solved(system, "rtp", method=method).summary["total_cost"] == 0


def test_a_stopped_run_gives_its_best_plan():
    class StopAtFirstPlan(Progress):
        def bounds(self, lower, upper):
            if np.isfinite(upper):
                self.stop()

    for method in ("lp", "mip"):
        result = STUDY.run(STUDY.configure(rtpdesk.load("example:utility"), {"method": method}), StopAtFirstPlan())
        assert result.status == "stopped"
        assert result.summary["gap"] > 0
        assert all(check.passed for check in result.checks)


def test_the_time_limit_gives_the_best_plan():
    assert solved("example:utility", "rtp", method="mip", time_limit=1e-6).status == "time_limit"


def test_a_stop_before_any_plan():
    (progress := Progress()).stop()
    with pytest.raises(StoppedError):
        STUDY.run(rtpdesk.load("example:smith"), progress)


def spoil_plan(**changes):
    return lambda outcome: replace(
        outcome, plan=replace(outcome.plan, **{k: f(getattr(outcome.plan, k)) for k, f in changes.items()})
    )


@pytest.mark.parametrize(
    ("method", "solver", "spoil", "failing"),
    [
        ("lp", "linear", spoil_plan(step_mw=lambda mw: mw * 0.99), "Supply meets demand"),
        ("lp", "linear", spoil_plan(step_mw=lambda mw: mw * 1.01), "Output is within what is committed"),
        ("lp", "linear", spoil_plan(step_mw=lambda mw: mw * 1.01), "Energy limits are kept"),
        ("lp", "linear", spoil_plan(price=lambda price: price * 1.01), "No plan costs less"),
        ("lp", "linear", spoil_plan(price=lambda price: price * 1.01), "Nobody gains by departing from the plan"),
        ("lp", "linear", spoil_plan(price=lambda price: price + 1), "Revenue is supply cost plus rents"),
        ("lp", "linear", lambda outcome: replace(outcome, cost=outcome.cost * 1.0001), "The cost adds up"),
        (
            "lp",
            "linear",
            lambda outcome: replace(outcome, lower_bound=outcome.cost * 1.01),
            "The lower bound is below the cost",
        ),
        ("greedy", "greedy", spoil_plan(price=lambda price: price * 0.9), "The prices call forth enough supply"),
        ("greedy", "greedy", spoil_plan(price=lambda price: price * 0.9), "The lower bound follows from the prices"),
        (
            "greedy",
            "greedy",
            spoil_plan(commitment=lambda c: replace(c, daily=c.daily * 0.9)),
            "Commitments are all or nothing",
        ),
    ],
)
def test_each_check_catches_a_wrong_answer(monkeypatch, method, solver, spoil, failing):
    honest = getattr(methods, solver)
    monkeypatch.setattr(methods, solver, lambda *arguments, **named: spoil(honest(*arguments, **named)))
    result = rtpdesk.run(WITHOUT_LINKS, "rtp", method=method)
    assert failing in [check.name for check in result.checks if not check.passed]


@pytest.mark.parametrize("curve", ["linear", "exponential", "isoelastic"])
@pytest.mark.parametrize("method", ["lp", "mip"])
def test_a_responsive_load_meets_supply_on_its_curve(curve, method):
    load = {"name": "homes", "mw": 80, "curve": curve, "reference_price": 70, "elasticity": 0.5}
    wanted = 70 * {"linear": 1 - 0.25 / 0.5, "exponential": np.exp(-0.25 / 0.5), "isoelastic": 1.25**-2}[curve]
    result = solved(project(units=[PLANT, PEAKER], loads=[load]), "rtp", method=method)
    assert result.tables["prices"]["price"] == pytest.approx([wanted], rel=5e-4)
    assert result.tables["prices"]["load_mw"] == pytest.approx([100])
    assert result.summary["curve_error"] <= 1e-4


def test_the_value_of_a_battery_and_the_greedy_refusal():
    tables = {"loads": [{"name": "town", "mw": "use"}], "profiles": {"use": [50, 150]}}
    system = project(units=[PLANT, PEAKER], storage=[{"name": "battery", "power_mw": 30, "efficiency": 0.9}], **tables)
    assert solved(system, "rtp").tables["limits"]["value"] == pytest.approx([0.9 * 90 - 20])
    with pytest.raises(rtpdesk.InputError, match=r"\(lp\)"):
        rtpdesk.run(system, "rtp", method="greedy")
