from dataclasses import replace

import pytest

import rtpdesk
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.market import STUDY, days
from tests.helpers import by_name, project, rows, solved

PEAKER = {"name": "peaker", "capacity_mw": 100, "energy_cost": 90}
TOWN = [{"name": "town", "mw": "demand"}]


def profiles(**demand):
    return [
        {"day": day, "period": at, "demand": mw} for day, each in demand.items() for at, mw in enumerate(each, start=1)
    ]


def test_the_five_bus_system_has_its_published_prices():
    result = solved("example:five-bus", "market")
    prices = {bus: row["price"] for bus, row in by_name(result.tables["prices"], "bus").items()}
    assert prices == pytest.approx({"A": 16.98, "B": 26.38, "C": 30, "D": 39.94, "E": 10}, abs=0.005)
    assert result.tables["flows"]["DE_mw"] == pytest.approx([-240])
    paid = sum(row["revenue"] for row in rows(result.tables["settlement"]) if row["rule"] == "hull")
    assert result.summary["congestion_rent"] == pytest.approx(-paid)


def test_one_period_alone_gives_the_hull_studys_prices():
    steam = {"name": "steam", "capacity_mw": 100, "min_mw": 60, "energy_cost": 20, "startup_cost": 2000}
    case = project(units=[steam, PEAKER], loads=[{"name": "town", "mw": 70}])
    market, hull = solved(case, "market"), solved(case, "hull")
    assert market.tables["prices"]["price"] == pytest.approx(hull.tables["prices"]["price"]) == [40]
    assert market.summary["uplift"] == pytest.approx(hull.summary["uplift"]) == 600
    owed = next(row for row in rows(market.tables["settlement"]) if row["name"] == "steam")
    assert (owed["make_whole"], owed["lost_opportunity"]) == pytest.approx((600, 0), abs=1e-6)


def test_a_ramp_can_make_a_price_negative():
    slow = {"name": "slow", "capacity_mw": 200, "energy_cost": 10, "ramp_up_mw": 20, "initial_hours": 9}
    result = solved(project(units=[slow, PEAKER], loads=TOWN, profiles=profiles(day=[50, 100])), "market")
    assert result.tables["prices"]["price"] == pytest.approx([10 - 80, 90])


def test_a_responsive_load_meets_supply_on_its_curve():
    load = {"name": "town", "mw": 100, "curve": "linear", "reference_price": 60, "elasticity": 0.5}
    result = solved(project(units=[{**PEAKER, "capacity_mw": 60}], loads=[load]), "market")
    assert result.tables["prices"]["price"] == pytest.approx([108], rel=1e-3)


def test_chained_days_cost_what_one_long_day_does():
    steam = {
        "name": "steam",
        "capacity_mw": 100,
        "min_mw": 20,
        "energy_cost": 10,
        "startup_cost": 500,
        "ramp_up_mw": 20,
    }
    tables = {"units": [steam, PEAKER], "loads": TOWN}
    two = project(**tables, profiles=profiles(first=[100, 100], second=[100, 100]))
    long = solved(project(**tables, profiles=profiles(both=[100] * 4)), "market").summary["schedule_cost"]
    assert solved(two, "market", chained=True).summary["schedule_cost"] == pytest.approx(long)
    assert solved(two, "market").summary["schedule_cost"] == pytest.approx(2 * (500 + 100 * 10 + 100 * 90))


def test_the_networked_utility_is_congested_and_hull_prices_leave_less_uplift():
    result = solved("example:utility-network", "market", days="Heat wave")
    hull, fixed = result.tables["rules"]["uplift"]
    assert result.status == "optimal"
    assert result.summary["congestion_rent"] > 0
    assert 0 <= hull < fixed


@pytest.mark.parametrize(
    ("unit", "demand", "reserve", "words"),
    [
        ({}, [50, 130], 0, ["30 MW short", "period 2"]),
        ({"min_mw": 80, "must_run": True, "initial_hours": 1}, [90, 50], 0, ["30 MW in excess", "period 2"]),
        ({"ramp_up_mw": 10}, [10, 50], 0, ["30 MW short", "period 2"]),
        ({}, [95, 50], 12, ["7 MW short", "period 1"]),
    ],
)
def test_a_day_that_cannot_be_served_says_where(unit, demand, reserve, words):
    reserves = [{"name": "spinning", "mw": reserve}]
    case = project(units=[PEAKER | unit], loads=TOWN, profiles=profiles(Monday=demand), reserves=reserves)
    with pytest.raises(rtpdesk.NoSolutionError) as raised:
        rtpdesk.run(case, "market")
    assert all(word in str(raised.value) for word in [*words, "Monday"])


def test_an_island_without_supply_is_named():
    lines = [{"name": "cable", "from_bus": "isle", "to_bus": "reef", "reactance": 0.1}]
    case = project(units=[PEAKER | {"bus": "main"}], loads=[{"name": "town", "bus": "isle", "mw": 7}], lines=lines)
    with pytest.raises(rtpdesk.NoSolutionError, match=r"7 MW short.*island of isle and reef"):
        rtpdesk.run(case, "market")


def test_bad_lines_and_initial_states_are_named_in_their_cells():
    lines = [{"name": "loop", "from_bus": "a", "to_bus": "a", "reactance": 0}]
    units = [PEAKER | {"bus": "a", "initial_hours": 2, "initial_mw": 101}]
    with pytest.raises(rtpdesk.InputError) as raised:
        rtpdesk.run(project(units=units, loads=[{"name": "town", "bus": "a", "mw": 7}], lines=lines), "market")
    found = {(fault.table, fault.column) for fault in raised.value.faults}
    assert found == {("lines", "to_bus"), ("lines", "reactance"), ("units", "initial_mw")}


def test_stop_during_the_schedule_keeps_the_prices():
    class Stopper(Progress):
        def stage(self, text):
            if text.startswith("Scheduling"):
                self.stop()

    case = STUDY.configure(rtpdesk.load("example:utility-network"), {"days": "Hot day"})
    result = STUDY.run(case, Stopper())
    assert result.status == "stopped"
    assert result.summary["hull_gap"] <= 1e-6
    assert all(check.passed for check in result.checks)


def test_the_time_limit_gives_a_schedule_and_its_gap():
    result = solved("example:utility-network", "market", days="Summer weekday", time_limit=1e-6, gap=0)
    assert result.status == "time_limit"
    assert result.summary["schedule_gap"] > 0


def test_the_checks_catch_a_wrong_schedule(monkeypatch):
    def spoilt(*arguments):
        found = schedule(*arguments)
        return replace(
            found, mix=replace(found.mix, schedules=replace(found.mix.schedules, mw=found.mix.schedules.mw * 2))
        )

    schedule = days.schedule
    monkeypatch.setattr(days, "schedule", spoilt)
    result = rtpdesk.run(project(units=[PEAKER | {"min_mw": 10}], loads=[{"name": "town", "mw": 70}]), "market")
    assert [check.passed for check in result.checks] == [False, False, True, False, False]
