import numpy as np
import pytest

import rtpdesk
from rtpdesk.studies.tariff import demand
from tests.helpers import by_name, project, solved
from tests.studies.rtp.plain import plain_optimum
from tests.studies.rtp.systems import flexible_project

PLANT = {"name": "plant", "capacity_mw": 100, "energy_cost": 20}
DAYS = {"day": ["2024-07-01"] * 24 + ["2024-07-06"] * 24 + ["2024-12-02"] * 24, "use": [10] * 15 + [30] + [10] * 56}
RATES = [
    {"months": "Jun-Sep", "day_types": "Weekday", "hours": "2pm-7pm", "energy_price": 200, "demand_charge": 2},
    {"months": "6-9", "day_types": "weekday", "hours": "19-14", "energy_price": 50},
    {"months": "Jun-Sep", "day_types": "weekend", "energy_price": 40},
    {"months": "Oct-May", "energy_price": 60},
    {"hours": "15-16", "critical_days": 1, "energy_price": 900},
    {"customer_charge": 7},
]


def town(rates):
    return project(units=[PLANT], loads=[{"name": "town", "mw": "use", "accounts": 100}], profiles=DAYS, rates=rates)


def test_table_3():
    summary = solved("example:smith", "tariff", price=0.549).summary
    assert [summary[name] for name in ("consumption_mwh", "revenue", "supply_cost")] == pytest.approx(
        [1326, 727.974, 630.32]
    )


def test_a_printed_tariff_gives_the_bill_worked_by_hand():
    energy = 19 * 10 * 50 + 4 * 10 * 200 + 30 * 900 + 240 * 40 + 240 * 60
    assert solved(town(RATES), "tariff").summary["revenue"] == pytest.approx(
        energy + 30_000 * 2 * 48 / 730 + 700 * 72 / 730
    )


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (RATES[1:], "no energy price for hours 14-19 in Jul, on 2024-07-01"),
        (
            [*RATES, {"hours": "23-1", "months": "Dec", "energy_price": 1}],
            "must not overlap row 4, as both price hours 23-1 in Dec",
        ),
        ([{"hours": "25-3", "energy_price": 1}], "must be clock hours"),
    ],
)
def test_gaps_and_overlaps_are_named(rates, message):
    with pytest.raises(rtpdesk.InputError, match=message):
        rtpdesk.run(town(rates), "tariff")


@pytest.mark.parametrize("seed", range(15))
def test_a_loads_response_is_its_integer_optimum(seed):
    system = flexible_project(seed)
    loads = {key: cells for key, cells in system["loads"].columns.items() if not key.startswith("other")}
    price = np.random.default_rng(seed).uniform(10, 500, system["profiles"].size)
    grid = {"name": "grid", "capacity_mw": 1000, "energy_cost": "spot"}
    system = project(
        units=[grid], loads=loads, profiles={**system["profiles"].columns, "spot": price}, days=system["days"].columns
    )
    bills = solved(system, "tariff", price="spot").tables["bills"]
    assert sum(bills["total_cost"][: system["loads"].size]) == pytest.approx(
        plain_optimum(system, whole=True), rel=1e-7
    )


def test_unserved_load_is_costed():
    result = solved(project(units=[PLANT], loads=[{"name": "town", "mw": 130}]), "tariff", price=50, lost_load=900)
    assert (result.summary["unserved_mwh"], result.summary["unserved_cost"]) == pytest.approx((30, 27_000))
    assert any("30 MWh unserved" in text for text in result.warnings)


def responsive():
    load = {"name": "homes", "mw": "use", "curve": "linear", "reference_price": 100, "elasticity": 0.5}
    profiles = {"use": [50] * 24, "cost": [20] * 16 + [80] * 4 + [20] * 4}
    return project(units=[PLANT | {"energy_cost": "cost"}], loads=[load], profiles=profiles)


def test_designs_meet_the_target_and_approach_ramsey_prices():
    system = responsive()
    result = solved(system, "tariff", price=100, design=True, revenue_target=90_000, bands=2)
    tariffs = by_name(result.tables["tariffs"])
    for name in list(tariffs)[1:]:
        assert name == "Real-time" or tariffs[name]["revenue"] == pytest.approx(90_000, rel=1e-4)
        assert name == "Real-time" or tariffs[name]["revenue"] >= 90_000 * (1 - 1e-9)
    # Welfare is greatest for the revenue where price less cost is a fixed multiple of marginal revenue, 300 - 2 p.
    multiple, cost = np.linspace(0, 2, 400_001)[:, None], np.array([20] * 20 + [80] * 4)
    price = (cost + 300 * multiple) / (1 + 2 * multiple)
    first = ((price * (300 - price) / 4).sum(axis=1) >= 90_000).argmax()
    assert tariffs["Time-of-use design"]["welfare_change"] == pytest.approx(
        -((price[first] - cost) ** 2 / 8).sum(), rel=0.01
    )
    assert tariffs["Real-time in two parts"]["welfare_change"] == pytest.approx(0, abs=1e-6)
    filed = solved(system.with_tables(result.offers[1].table), "tariff")
    assert filed.summary["revenue"] == pytest.approx(tariffs["Time-of-use design"]["revenue"])


def test_a_design_that_a_simpler_one_beats_is_named():
    # Five critical hours cannot fit a peak of four, which two bands fit exactly.
    result = solved(responsive(), "tariff", price=100, design=True, revenue_target=90_000, bands=2)
    welfare = {name: row["welfare_change"] for name, row in by_name(result.tables["tariffs"]).items()}
    assert welfare["Flat design"] < welfare["Critical-peak design"] < welfare["Time-of-use design"]
    (warning,) = (text for text in result.warnings if "less welfare" in text)
    assert warning.startswith("Critical-peak design gives")
    assert "than the simpler time-of-use design" in warning


def test_a_target_out_of_reach_says_how_near_it_came():
    result = solved(responsive(), "tariff", design=True, revenue_target=200_000)
    assert by_name(result.tables["tariffs"])["Flat design"]["revenue"] == pytest.approx(24 * 150 * 37.5, rel=1e-3)
    assert any("Flat design cannot reach" in text for text in result.warnings)


def test_checks_catch_a_wrong_response_and_a_wrong_bill(monkeypatch):
    monkeypatch.setattr(demand, "best_response", lambda load, price: (0 * price, 0 * price))
    monkeypatch.setattr(demand, "demand_bill", lambda *_: 1.0)
    assert [check.passed for check in rtpdesk.run("example:smith", "tariff", price=0.549).checks] == [
        False,
        False,
        True,
    ]
