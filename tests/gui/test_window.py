import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF

from rtpdesk.files.resources import EXAMPLES
from rtpdesk.gui import dialogs
from rtpdesk.gui.preferences import recent_files
from rtpdesk.model.edits import set_cells
from rtpdesk.studies.registry import STUDIES

RTP = STUDIES["rtp"]


def change_cost(window, cost=0.7):
    window.document.apply("edit", set_cells(window.document.project, "units", {"energy_cost": {4: cost}}))


@pytest.mark.parametrize("name", EXAMPLES)
def test_one_click_shows_an_examples_charts_and_tables(window, settle, name):
    window.pages.page.examples[name].click()
    results = settle().results
    assert [view.chart is not None for view in results.charts.views] == [True] * len(results.result.charts)
    for at in range(results.tables.chooser.count()):
        results.tables.chooser.setCurrentIndex(at)
        results.tables.chooser.activated.emit(at)
        assert results.tables.model.index(0, 0).data()
    assert not window.grab().isNull()


def test_the_pointer_reads_a_chart_out(smith):
    view = smith.pages.page.results.charts.views[0]
    assert view.read_out(QPointF(view.width() * 0.48, view.height() / 2))[-1] == "Price: $1.03/MWh"


def test_choosing_a_day_redraws(window, settle):
    window.filing.open("example:utility")
    charts = settle().results.charts
    charts.chooser.choose(24)
    settle()
    assert charts.views[1].chart.title == "Supply curve: Winter weekend, period 1"


def test_an_edit_outdates_the_result_until_undone(smith):
    change_cost(smith)
    assert "out of date" in smith.pages.page.banner.message.text()
    smith.menus.undo.trigger()
    assert smith.document.state_of(RTP) == "fresh"
    assert smith.pages.page.banner.isHidden()


def test_a_setting_is_an_undoable_edit(smith, settle):
    method = smith.pages.page.form.editors["method"]
    method.activated.emit(1)
    smith.menus.run.trigger()
    assert settle().results.result.summary["total_cost"] == pytest.approx(771.525)
    smith.menus.undo.trigger()
    assert method.currentIndex() == 0


def test_save_and_reopen(smith, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "choose_target", lambda *_: tmp_path / "a.rtpdesk")
    change_cost(smith)
    smith.menus.run.trigger()
    wanted = settle().results.result.to_dict()
    smith.menus.save.trigger()
    assert not smith.isWindowModified()
    smith.filing.new()
    smith.filing.open(recent_files()[0])
    assert settle().results.result.to_dict() == wanted
    assert wanted["summary"]["total_cost"] == pytest.approx(778.455)
    assert smith.document.state_of(RTP) == "fresh"


def test_unsaved_work_is_asked_about(smith, messages):
    change_cost(smith)
    messages.answer = dialogs.Button.Cancel
    smith.filing.new()
    assert not smith.close()
    assert len(messages) == 2
    assert smith.document.project["units"].size == 5
    messages.answer = dialogs.Button.Discard


def test_a_failed_open_changes_nothing(smith, messages, tmp_path):
    (tmp_path / "a.rtpdesk").write_text("not a project")
    smith.filing.open(tmp_path / "a.rtpdesk")
    assert "damaged" in messages[0]
    assert "rtp" in smith.document.results


def test_a_superseded_answer_is_dropped(smith, settle):
    release = threading.Event()

    def late(project, settings, progress):
        release.wait(10)
        return RTP.solve(project, settings, type(progress).__base__())

    smith.runs.start(replace(RTP, solve=late))
    first = smith.runs.active["rtp"]
    change_cost(smith)
    smith.menus.run.trigger()
    settle()
    release.set()
    first.thread.join()
    assert first.outcome.summary["total_cost"] == pytest.approx(759.05)
    assert settle().results.result.summary["total_cost"] == pytest.approx(778.455)


def test_stop_keeps_the_best_plan_and_bounds_are_drawn_live(window, settle, qtbot):
    window.filing.open("example:utility")
    page = settle()
    window.document.apply("set", RTP.configure(window.document.project, {"method": "mip", "gap": 0}))
    page.run_button.click()
    qtbot.waitUntil(
        lambda: page.running.chart.chart is not None and len(window.runs.active["rtp"].history) > 1, timeout=30_000
    )
    page.run_button.click()
    assert page.run_button.text() == "Run"
    assert settle().results.result.status == "stopped"


def test_an_empty_project_says_what_it_lacks(window):
    page = window.pages.open_page("rtp")
    assert "needs at least one unit" in page.banner.message.text()
    page.banner.button.click()
    assert window.pages.name == "units"


@pytest.mark.parametrize("name", ["start", "units", *STUDIES])
def test_every_page_has_help(window, name):
    window.pages.open_page(name)
    window.show_help()
    assert len(window.manual.browser.toPlainText()) > 200
