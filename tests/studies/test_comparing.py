import json

import pytest

import rtpdesk
from rtpdesk.cli import main
from rtpdesk.model.changes import Change
from rtpdesk.model.scenarios import with_scenario
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.registry import STUDIES
from rtpdesk.studies.single import SINGLE
from tests.helpers import solved

SMITH = with_scenario(rtpdesk.load("example:smith"), "Dear", (Change("cell", "units", "peak_5", "energy_cost", 0.7),))
VARY = ["sweep", "example:smith", "rtp", "--json", "--vary"]


def test_a_bad_scenario_does_not_lose_the_others(qapp, tmp_path):
    project = with_scenario(SMITH, "Bad", (Change("cell", "units", "peak_5", "startup_cost", -1.0),))
    result = solved(project, "compare")
    assert result.tables["figures"]["Dear_difference"][0] == pytest.approx(778.455 - 759.05)
    assert result.tables["inputs"]["base"] == ["0.53", "100"]
    assert '"Bad" could not be run' in result.warnings[0]
    assert [each.label for each in result.charts[-1].series] == ["Base", "Dear"]
    for name in ("a.pdf", "a.xlsx"):
        rtpdesk.export(result, tmp_path / name)
        assert (tmp_path / name).stat().st_size > 5000


@pytest.mark.parametrize("study", SINGLE)
def test_every_study_can_be_compared(study):
    project = SINGLE[study].configure(rtpdesk.load("example:utility"), {"days": "Heat wave"})
    assert solved(project.with_settings("tariff", {"design": None}), "compare", study=study).summary["scenarios"] == 5


def test_unknown_names_get_the_nearest_match(capsys):
    with pytest.raises(rtpdesk.InputError, match='Did you mean "Dear"'):
        rtpdesk.run(SMITH, "rtp", scenario="Deer")
    with pytest.raises(rtpdesk.InputError, match='Did you mean "peak_5"'):
        rtpdesk.run(with_scenario(SMITH, "x", (Change("off", "units", "peak5"),)), "rtp", scenario="x")
    assert main([*VARY, "units.peak_5.energy_cots=1"]) == 2
    assert 'Did you mean "energy_cost"' in capsys.readouterr().err


def test_two_inputs_and_a_failed_run(capsys):
    assert main([*VARY, "units.peak_5.energy_cost=0.4,0.7", "--vary", "units.peak_5.count=1,-1", "--workers", "2"]) == 0
    runs = json.loads(capsys.readouterr().out)["tables"]["runs"]
    assert runs["total_cost"] == [pytest.approx(714.395), None, pytest.approx(778.455), None]
    assert runs["status"] == ["optimal", "bad input"] * 2


def test_a_tornado_ranks_the_inputs():
    result = solved(SMITH, "sweep", tornado="units.base_1.energy_cost; loads.*.mw")
    assert result.charts[0].categories == ("Factor on Demand", "base_1: Energy cost")


def test_stop_keeps_what_has_finished():
    class StopEarly(Progress):
        def advance(self, fraction):
            if fraction > 0:
                self.stop()

    project = STUDIES["sweep"].configure(
        rtpdesk.load("example:utility"), {"values": "20 to 60 in 200", "tornado": None}
    )
    result = STUDIES["sweep"].run(project, StopEarly())
    assert (result.status, {"optimal", "not run"}) == ("stopped", set(result.tables["runs"]["status"]))


@pytest.mark.leaves_threads
def test_a_dask_cluster_gives_the_same(capsys):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp://", host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        assert main([*VARY, "units.peak_5.energy_cost=0.4,0.7", "--scheduler", cluster.scheduler_address]) == 0
    assert json.loads(capsys.readouterr().out)["tables"]["runs"]["total_cost"] == pytest.approx([714.395, 778.455])
