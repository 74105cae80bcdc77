import pytest

import rtpdesk
from rtpdesk.model.validation import validate
from tests.helpers import project

UNIT = {"name": "river", "capacity_mw": 10}


def test_all_faults_come_together():
    units = [{"name": "river", "capacity_mw": -5}, {"name": "turbine", "capacity_mw": "gusts", "outage_rate": 5}]
    with pytest.raises(rtpdesk.InputError) as caught:
        rtpdesk.run(project(units=units, profiles={"gust": [1]}), "rtp", metod="mip")
    assert str(caught.value).splitlines()[:3] == [
        'units, row 1 "river", capacity_mw: must be a number, 0 or more, or the name of a profile; found -5',
        'units, row 2 "turbine", capacity_mw: must be a number, 0 or more, or the name of a profile; found "gusts". '
        'Did you mean "gust"?',
        'units, row 2 "turbine", outage_rate: must be a number from 0 to 1; found 5. '
        "Is it a percentage? Then enter 0.05",
    ]
    assert 'Did you mean "method"?' in str(caught.value)


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"units": [UNIT, UNIT]}, ("units", 1, "name")),
        ({"units": [UNIT | {"min_mw": 11}]}, ("units", 0, "min_mw")),
        ({"units": [UNIT | {"count": 1.5}]}, ("units", 0, "count")),
        ({"units": [UNIT | {"startup_cost": "nan"}]}, ("units", 0, "startup_cost")),
        ({"units": [UNIT | {"startup_cost": 1e300}]}, ("units", 0, "startup_cost")),
        ({"units": [UNIT], "blocks": [{"unit": "rivr", "mw": 10}]}, ("blocks", 0, "unit")),
        ({"units": [UNIT], "blocks": [{"unit": "river", "mw": 4}]}, ("blocks", 0, "mw")),
        ({"units": [UNIT], "blocks": {"unit": ["river"] * 2, "mw": [5, 5], "cost": [2, 1]}}, ("blocks", 1, "cost")),
        ({"loads": [{"name": "town", "mw": 5, "curtailable_mw": 6}]}, ("loads", 0, "curtailable_mw")),
        ({"loads": [{"name": "town", "mw": "use"}], "profiles": {"use": [1, None]}}, ("profiles", 1, "use")),
        ({"profiles": {"day": ["a", "a"], "period": [1, 1]}}, ("profiles", 1, "period")),
        ({"profiles": {"day": ["a"], "hours": [0]}}, ("profiles", 0, "hours")),
        ({"profiles": {"day": ["a"]}, "days": {"day": ["b"]}}, ("days", 0, "day")),
    ],
)
def test_a_fault_is_placed_in_its_cell(tables, place):
    assert [(fault.table, fault.row, fault.column) for fault in validate(project(**tables))] == [place]
