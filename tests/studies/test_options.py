import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

import rtpdesk
from rtpdesk import Project
from rtpdesk.model.edits import set_cells
from rtpdesk.solvers.calls import DoubleCall
from rtpdesk.studies.registry import STUDIES
from tests.helpers import project, solved

CALL = {"forward": 60, "early_sigma": 0.5, "late_sigma": 1, "early_strike": 80, "late_strike": 150}


def test_premiums_are_weighted_by_days_and_hours():
    profiles = {"day": ["a", "a", "b"], "hours": [1, 2, 3], "spot": [300, 100, 150]}
    system = project(
        profiles=profiles,
        days={"day": ["a", "b"], "weight": [10, 1]},
        loads=[{"name": "mill", "mw": 5, "outage_cost": 120}],
    )
    result = solved(system, "options", prices="spot", strikes=[100, 200, 400])
    assert result.tables["calls"]["premium"] == [2150, 1000, 0]
    assert result.tables["calls"]["hours_called"] == [13, 10, 0]
    assert result.tables["loads"]["gain"] == result.tables["loads"]["best_gain"] == [1890]


def test_real_time_prices_stand_in_and_count_as_inputs():
    smith, study = rtpdesk.load("example:smith"), STUDIES["options"]
    assert solved(smith, "options", strikes=0.5).tables["calls"]["premium"] == pytest.approx([0.53 + 0.03])
    assert study.fingerprint(smith) != study.fingerprint(set_cells(smith, "units", {"energy_cost": {0: 0.02}}))


@pytest.mark.parametrize("seed", range(15))
def test_the_double_call_against_the_compound_option_formula(seed):
    rng = np.random.default_rng(seed)
    (forward, early, extra), (s1, s2) = rng.uniform(10, 150, 3), rng.uniform(0.1, 1.5, 2)
    settings = dict(zip(CALL, (forward, s1, s2, early, early + extra), strict=True))
    summary = solved(Project(), "options", **settings).summary
    total = np.hypot(s1, s2)
    a, b = (
        np.log(forward / summary["early_threshold"]) / s1 + s1 / 2,
        np.log(forward / (early + extra)) / total + total / 2,
    )
    both = multivariate_normal(cov=[[1, -s1 / total], [-s1 / total, 1]], seed=0).cdf
    wanted = (
        forward * (norm.cdf(a) + both([-a, b])) - early * norm.cdf(a - s1) - (early + extra) * both([s1 - a, b - total])
    )
    assert summary["double_call_premium"] == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize(
    ("change", "premium", "threshold"),
    [
        ({"early_strike": 0}, 60, 0),
        ({"early_sigma": 0, "late_sigma": 0, "forward": 100}, 20, 80),
        ({"early_strike": 200, "late_strike": 60, "early_sigma": 0}, 60 * (2 * norm.cdf(0.5) - 1), None),
    ],
)
def test_the_edges_of_the_double_call(change, premium, threshold):
    summary = solved(Project(), "options", **CALL | change).summary
    assert (summary["double_call_premium"], summary["early_threshold"]) == pytest.approx((premium, threshold))


@pytest.mark.parametrize(
    ("settings", "message"), [({}, "prices"), ({"forward": 5}, "late_strike"), ({"strikes": "1,x"}, "1,x")]
)
def test_what_is_lacking_is_named(settings, message):
    with pytest.raises(rtpdesk.InputError, match=message):
        rtpdesk.run(Project(), "options", **settings)


def test_checks_catch_a_wrong_threshold(monkeypatch):
    monkeypatch.setattr(DoubleCall, "threshold", lambda _: 130.0)
    assert not any(check.passed for check in rtpdesk.run(Project(), "options", **CALL).checks)
