import pytest

from rtpdesk.gui.importing.dialog import SERIES, ImportDialog
from rtpdesk.gui.importing.preview import select
from tests.helpers import rows


@pytest.fixture
def drop(window, tmp_path, monkeypatch):
    """Drops a file on the window, and plays the user in the dialog."""

    def dropped(text, user):
        def run(dialog):
            user(dialog)
            dialog.refresh()
            if dialog.imported is not None:
                dialog.accept()
            return dialog.result()

        monkeypatch.setattr(ImportDialog, "exec", run)
        (tmp_path / "download.csv").write_text(text)
        window.filing.take(tmp_path / "download.csv")
        return window.document.project

    return dropped


def test_columns_are_matched_in_one_step_and_remembered(window, drop):
    def match(dialog):
        select(dialog.kind, "units")
        dialog.refresh()
        for box, name in zip(dialog.table.matches, ("name", "capacity_mw", "energy_cost", ""), strict=True):
            select(box, name)
        dialog.refresh()
        assert "--decimal" in dialog.banner.message.text()
        select(dialog.options["decimal"], "point")

    text = "Plant;Rating (kW);Energy cost;Owner\nmill;1,500;7;us\n"
    assert rows(drop(text, match)["units"]) == [{"name": "mill", "capacity_mw": 1.5, "energy_cost": 7}]
    assert (window.document.undo_stack.count(), window.pages.name) == (1, "units")
    assert drop(text.replace("1,500", "2,500"), lambda _: None)["units"]["capacity_mw"] == (2.5,)


def test_a_time_series_becomes_a_profile(drop):
    def choose(dialog):
        assert dialog.kind.currentData() == SERIES
        assert "rows for each time" in dialog.banner.message.text()
        dialog.series.where.setCurrentText("zone = S")

    lines = (
        f"2024-05-0{day} {hour}:00,{zone},{hour * mw}\n"
        for day in (1, 2)
        for hour in range(24)
        for zone, mw in (("N", 1), ("S", 2))
    )
    assert rows(drop("time,zone,Load (MW)\n" + "".join(lines), choose)["profiles"])[25] == {
        "day": "2024-05-02",
        "period": "2",
        "Load": 2,
    }


def test_a_failed_import_changes_nothing(smith, drop):
    before = smith.document.project
    assert drop("time,load\n2024-05-01 00:00,5\n2024-05-01 01:00,6\n", lambda _: None) is before
