import csv
import json
import os
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rtpdesk
from rtpdesk.files.project_file import FORMAT_VERSION, read_project
from rtpdesk.files.resources import EXAMPLES
from rtpdesk.model.scenarios import in_scenario
from rtpdesk.studies.charts import drawable
from rtpdesk.studies.registry import STUDIES
from tests.helpers import project

TARGETS = ["project.rtpdesk", "folder", "book.xlsx"]
AWKWARD = [
    "=1+1",
    "<b>x",
    "<r>x</r>",
    "'quoted",
    "'=x",
    "-",
    "@a",
    "a,b",
    'say "x"',
    "two\nlines",
    "007",
    "Süd",
    "a;b;c;d",
    "Total",
    "#1",
]
names = st.sampled_from(AWKWARD) | st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=8)
numbers = st.floats(-1e15, 1e15)
units = st.lists(
    st.fixed_dictionaries({"name": names, "capacity_mw": numbers, "energy_cost": st.none() | numbers}),
    min_size=1,
    max_size=5,
)
series = st.sampled_from([*AWKWARD[:8], "load (kW)", "Day", "a  b"])


@pytest.mark.parametrize("target", TARGETS)
@given(units=units, series=series, values=st.lists(numbers, min_size=1, max_size=3), title=names)
def test_nothing_is_lost(tmp_path_factory, target, units, series, values, title):
    before = replace(project(units=units, profiles={series: values}), title=title, currency="€")
    before = before.with_settings("rtp", {"method": "mip", "gap": 1.234e-3, "derate": True})
    rtpdesk.save(before, path := tmp_path_factory.mktemp("trip") / target)
    assert rtpdesk.load(path) == before


def test_a_formula_stays_text_in_a_spreadsheet(tmp_path):
    rtpdesk.save(project(units=[{"name": "=1+1", "energy_cost": -5}]), tmp_path)
    assert list(csv.reader((tmp_path / "units.csv").read_text().splitlines()))[1] == ["'=1+1", "-5"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_results_come_back_the_same(tmp_path, name):
    before, study = rtpdesk.load(f"example:{name}"), STUDIES[EXAMPLES[name].study]
    result = study.run(before)
    rtpdesk.save(before, tmp_path / "a.rtpdesk", [result])
    after = read_project(tmp_path / "a.rtpdesk")
    assert after.results[study.name].to_dict() == result.to_dict()
    assert after.results[study.name].fingerprint == study.fingerprint(after.project)


SAMPLED = ["rtp", "tariff", "availability", "interruptible", "priority", "options", "hull", "market"]
SAMPLED += ["typical_days", "compare", "sweep"]


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_sample_of_each_format_opens_whole(version):
    contents = read_project(Path(__file__).with_name(f"format-{version}.rtpdesk"))
    result = contents.results["rtp"]
    assert contents.warnings == ()
    assert set(contents.results) >= set(SAMPLED)
    assert in_scenario(contents.project, "Dear peaker")["units"]["energy_cost"][-1] == 0.7
    assert in_scenario(contents.project, "No peaker")["units"].size == 4
    assert contents.results["compare"].summary["scenarios"] == 3
    assert contents.project["units"]["energy_cost"] == (0.01, 0.022, 0.035, 0.31, 0.53)
    assert result.summary["total_cost"] == pytest.approx(771.525)
    assert result.fingerprint == STUDIES["rtp"].fingerprint(contents.project)
    assert all(drawable(chart, each.calendar, 0).title for each in contents.results.values() for chart in each.charts)


def test_a_newer_format_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.rtpdesk", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"format_version": FORMAT_VERSION + 1}))
    with pytest.raises(rtpdesk.InputError, match="newer version"):
        rtpdesk.load(tmp_path / "a.rtpdesk")


def test_damage_is_never_misread(tmp_path):
    before, rng = rtpdesk.load("example:smith"), random.Random(1)
    rtpdesk.save(before, path := tmp_path / "a.rtpdesk")
    whole, refused = path.read_bytes(), 0
    for _ in range(300):
        at = rng.randrange(len(whole))
        path.write_bytes(whole[:at] + (rng.randbytes(1) + whole[at + 1 :] if rng.random() < 0.8 else b""))
        try:
            assert rtpdesk.load(path) == before
        except rtpdesk.InputError:
            refused += 1
    assert refused > 150


@pytest.mark.parametrize("target", TARGETS)
def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch, target):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    before = rtpdesk.load("example:smith")
    rtpdesk.save(before, tmp_path / target)
    files = sorted(tmp_path.rglob("*"))
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(rtpdesk.InputError, match="No space left"):
        rtpdesk.save(rtpdesk.load("example:utility"), tmp_path / target)
    assert rtpdesk.load(tmp_path / target) == before
    assert sorted(tmp_path.rglob("*")) == files


def test_a_folder_with_other_tables_is_not_mixed_in(tmp_path):
    rtpdesk.convert("example:utility", tmp_path)
    with pytest.raises(rtpdesk.InputError, match=r"blocks\.csv"):
        rtpdesk.convert("example:smith", tmp_path)
