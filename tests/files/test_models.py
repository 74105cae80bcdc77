import csv
import json
from pathlib import Path

import pytest

import rtpdesk
from tests.helpers import by_name, rows, solved

PYPSA = Path(__file__).with_name("pypsa")


def test_a_pypsa_network_costs_what_pypsa_found():
    (network,) = csv.DictReader((PYPSA / "network.csv").read_text().splitlines())
    assert solved(PYPSA, "rtp").summary["total_cost"] == pytest.approx(float(network["_objective"]))
    assert rtpdesk.load(PYPSA)["lines"]["reactance"] == pytest.approx([x / 380**2 for x in (10, 20, 15)])


def test_what_pypsa_has_beyond_us_is_listed(tmp_path):
    (tmp_path / "buses.csv").write_text("name\na\n")
    (tmp_path / "generators.csv").write_text("name,bus,p_nom,marginal_cost_quadratic\ng,a,5,0.1\n")
    (tmp_path / "links.csv").write_text("name,bus0,bus1\nl,a,b\n")
    with pytest.warns(UserWarning, match="links and marginal_cost_quadratic of generators"):
        rtpdesk.load(tmp_path)


def test_a_made_up_model_in_the_form_of_rts_gmlc(tmp_path):
    unit = {
        "GEN UID": "ct",
        "Bus ID": 1,
        "Unit Type": "CT",
        "PMax MW": 20,
        "PMin MW": 8,
        "FOR": 0.1,
        "Fuel Price $/MMBTU": 2,
    }
    unit |= {
        "HR_avg_0": 13000,
        "Output_pct_1": 1,
        "HR_incr_1": 9000,
        "Ramp Rate MW/Min": 3,
        "Min Up Time Hr": 1,
        "Min Down Time Hr": 2,
    }
    unit |= {f"Start Heat {state} MBTU": heat for state, heat in (("Hot", 1), ("Warm", 2), ("Cold", 3))}
    unit |= {"Start Time Warm Hr": 4, "Start Time Cold Hr": 8}
    files = {
        "SourceData/gen.csv": ",".join(unit) + "\n" + ",".join(map(str, unit.values())),
        "SourceData/bus.csv": "Bus ID,MW Load,Area\n1,30,1\n2,10,1",
        "SourceData/branch.csv": "UID,From Bus,To Bus,X,Cont Rating\nA,1,2,0.1,50",
        "SourceData/timeseries_pointers.csv": "Simulation,Object,Parameter,Data File\nDAY_AHEAD,1,MW "
        "Load,../LOAD/a.csv",
        "Load/a.csv": "Year,Month,Day,Period,1\n2020,1,2,1,16",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    with pytest.warns(UserWarning, match="RTS-GMLC"):
        loaded = rtpdesk.load(tmp_path)
    assert rows(loaded["profiles"]) == [{"day": "2020-01-02", "period": "1", "load 1": 12, "load 2": 4}]
    assert solved(loaded, "hull").summary["supply_cost"] == pytest.approx(6 + 8 * 26 + 8 * 18)


def test_a_made_up_day_in_the_form_of_pglib(tmp_path):
    unit = dict.fromkeys(
        ("ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit", "power_output_maximum"), 50
    )
    unit |= {
        "power_output_minimum": 10,
        "time_up_minimum": 2,
        "time_down_minimum": 3,
        "must_run": 0,
        "unit_on_t0": 0,
        "time_down_t0": 5,
    }
    unit |= {
        "startup": [{"lag": 3, "cost": 70}],
        "piecewise_production": [{"mw": 10, "cost": 400}, {"mw": 50, "cost": 1200}],
    }
    (path := tmp_path / "day.json").write_text(json.dumps({"demand": [30], "thermal_generators": {"g": unit}}))
    assert by_name(rtpdesk.load(path)["units"])["g"]["initial_hours"] == -5
    assert solved(path, "hull").summary["supply_cost"] == pytest.approx(70 + 800)
    path.write_text('{"demand": [30]}')
    with pytest.raises(rtpdesk.InputError, match="lacks 'thermal_generators'"):
        rtpdesk.load(path)
