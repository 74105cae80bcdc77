from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rtpdesk
from rtpdesk.model.timeline import build_timeline
from rtpdesk.solvers.market import scheduling
from rtpdesk.solvers.market.day import Prices, StuckUnitError
from rtpdesk.solvers.market.responses import Responder, by_highs
from rtpdesk.studies.market.inputs import read_day, read_grid
from tests.helpers import solved
from tests.studies.market.fleets import random_day
from tests.studies.market.plain_market import PlainMarket


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as threads:
        yield threads


def one_unit(seed, periods):
    """Passes over units with nothing to commit, which never reach the dynamic programme."""
    while True:
        case, rng = random_day(seed, units=1, periods=periods, extras=False), np.random.default_rng(seed)
        day = read_day(case, build_timeline(case, None), read_grid(case), [], []).day
        if len(day.units):
            reserve = rng.uniform(0, 30, periods) * (rng.random(periods) < 0.5)
            return case, day, Prices(rng.uniform(-30, 100, (1, periods)), reserve)
        seed += 1000


@pytest.mark.parametrize("seed", range(120))
def test_a_best_response_is_the_best_of_every_commitment(seed, pool):
    case, day, prices = one_unit(seed, periods=5)
    expected = PlainMarket(case, whole=False).best_profit(prices.energy[0], prices.reserve)
    for respond in (lambda: Responder(day, pool).best(prices), lambda: by_highs(day, 0, prices)):
        if expected is None:
            with pytest.raises(StuckUnitError):
                respond()
        else:
            assert respond().profit(day, prices)[0] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(200, 300))
def test_a_best_response_over_a_long_day_is_the_integer_models(seed, pool):
    _, day, prices = one_unit(seed, periods=24)
    try:
        expected = by_highs(day, 0, prices).profit(day, prices)
    except StuckUnitError:
        with pytest.raises(StuckUnitError):
            Responder(day, pool).best(prices)
    else:
        assert Responder(day, pool).best(prices).profit(day, prices) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(80))
def test_hull_and_schedule_match_the_listing(seed):
    case = random_day(seed)
    hull, least = (PlainMarket(case, whole).least_cost() for whole in (False, True))
    if hull is not None:
        assert solved(case, "market", schedule=False).summary["hull_value"] == pytest.approx(hull, rel=1e-7, abs=1e-5)
    if least is None:
        with pytest.raises(rtpdesk.NoSolutionError):
            rtpdesk.run(case, "market")
        return
    result = solved(case, "market", dispatchable=True)
    assert result.summary["schedule_cost"] == pytest.approx(least, rel=1e-7, abs=1e-5)
    assert min(result.tables["rules"]["uplift"]) == pytest.approx(least - hull, abs=1e-3)


@pytest.mark.parametrize("seed", range(300, 330))
def test_the_widening_search_proves_no_more_than_is_true(seed, monkeypatch):
    case = random_day(seed, units=6, periods=8)
    try:
        least = rtpdesk.run(case, "market").summary["schedule_cost"]
    except rtpdesk.NoSolutionError:
        least = None
    for name, value in {"SMALL": 0, "FIRST_EXTRA": 1, "PROVABLE": seed % 2 * 5000}.items():
        monkeypatch.setattr(scheduling, name, value)
    if least is None:
        with pytest.raises(rtpdesk.NoSolutionError):
            rtpdesk.run(case, "market")
        return
    found = solved(case, "market").summary
    assert found["schedule_gap"] <= 1e-3
    assert found["schedule_cost"] * (1 - found["schedule_gap"]) - 1e-4 <= least <= found["schedule_cost"] + 1e-4
