import datetime

import numpy as np
import pytest

from tests.helpers import project, solved


@pytest.mark.parametrize("seed", range(4))
def test_a_year_keeps_its_energy_its_peak_and_nearly_its_cost(seed):
    rng, lengths = np.random.default_rng(seed), [24] * 88 + [23] + [24] * 30 + [25]
    days = np.repeat(np.arange(120), lengths)
    hour = np.concatenate([np.arange(each) for each in lengths])
    use = 100 + 30 * np.sin(hour / 4) + 25 * np.cos(days / 15) + rng.normal(0, 4, len(days))
    sun = np.maximum(np.sin((hour - 6) / 3.8), 0) * rng.uniform(0, 40, 120)[days]
    dates = [str(datetime.date(2024, 1, 1) + datetime.timedelta(int(day))) for day in days]
    units = {"name": list("abc"), "capacity_mw": ["sun", 90, 200], "energy_cost": [0, 20, 60]}
    year = project(units=units, loads=[{"name": "town", "mw": "use"}], profiles={"day": dates, "use": use, "sun": sun})
    result = solved(year, "typical_days", count=10, peaks=2)
    short = year.with_tables(result.offers[0].table, *result.offers[0].also)
    full, reduced = solved(year, "rtp"), solved(short, "rtp")
    assert (short["days"].size, short["profiles"]["sun"][0]) == (12, 0)
    assert max(short["profiles"]["use"]) == use.max()
    assert reduced.summary["served_mwh"] == pytest.approx(use.sum())
    assert reduced.summary["total_cost"] == pytest.approx(full.summary["total_cost"], rel=0.02)
