import random
from dataclasses import replace

import pytest

import rtpdesk
from rtpdesk.model import edits
from rtpdesk.model.changes import Change
from rtpdesk.model.scenarios import applied, edited, in_scenario, rebased, with_scenario

UTILITY = rtpdesk.load("example:utility")


def random_edit(project, rng):
    name = rng.choice(["units", "blocks", "loads", "days", "profiles"])
    table = project[name]
    row = rng.randrange(table.size + 1)
    column = rng.choice(list(table.columns) or ["cost"])
    rows = [row] * (row < table.size)
    return rng.choice(
        [
            lambda: edits.set_cells(project, name, {column: {row: rng.choice([None, 5.0, "x", "Homes"])}}),
            lambda: edits.add_row(project, name),
            lambda: edits.delete_rows(project, name, rows),
            lambda: edits.duplicate_rows(project, name, rows),
            lambda: edits.add_profile(project, f"new {rng.random()}"),
            lambda: project.with_settings(
                "rtp", {"method": rng.choice([None, "mip"]), "respond": rng.choice([None, False])}
            ),
        ]
    )()


@pytest.mark.parametrize("seed", range(40))
def test_a_scenario_equals_the_same_edits_on_a_copy(seed, tmp_path):
    rng, scale = random.Random(seed), (Change("scale", "loads", "", "mw", 1.5),) * (seed % 2)
    base, copy = with_scenario(UTILITY, "test", scale), applied(UTILITY, scale)
    for _ in range(12):
        state = rng.getstate()
        copy = random_edit(copy, rng)
        rng.setstate(state)
        base = edited(base, "test", random_edit(in_scenario(base, "test"), rng))
        assert in_scenario(base, "test") == copy
    assert replace(base, scenarios={}) == replace(UTILITY, scenarios={})
    rtpdesk.save(base, tmp_path / "a.rtpdesk")
    assert rtpdesk.load(tmp_path / "a.rtpdesk") == base


@pytest.mark.parametrize("target", ["folder", "a.xlsx"])
def test_scenarios_survive_export(tmp_path, target):
    rtpdesk.save(before := with_scenario(UTILITY, "Empty", ()), tmp_path / target)
    assert rtpdesk.load(tmp_path / target) == before


def test_scenarios_follow_the_base():
    gas = UTILITY["units"]["name"].index("Eastport gas")
    base = rebased(UTILITY, edits.set_cells(UTILITY, "units", {"name": {gas: "Gas"}, "min_mw": {gas: 1.0}}))
    base = rebased(base, edits.delete_rows(base, "blocks", [3]))
    base = rebased(base, edits.rename_profile(base, "valley_solar", "sun"))
    assert in_scenario(base, "Dear gas")["blocks"]["cost"][3:] == (56, 81)
    assert in_scenario(base, "Dear gas")["units"]["min_mw"][gas] == 1
    assert max(in_scenario(base, "Twice the solar")["profiles"]["sun"]) == 2 * max(base["profiles"]["sun"])
    assert rebased(base, edits.delete_rows(base, "storage", [0])).scenarios["No battery"] == ()
