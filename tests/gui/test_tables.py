import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from tests.helpers import rows

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def place(page, row, name):
    page.view.go_to(row, [column.name for column in page.model.columns].index(name))
    page.view.setFocus()
    return page.view.currentIndex()


def paste(page, row, name, text):
    place(page, row, name)
    QGuiApplication.clipboard().setText(text)
    next(each for each in page.edit_actions if each.text() == "&Paste").trigger()


def test_typing_keeps_every_digit_and_is_undone(smith, qtbot):
    page, before = smith.pages.open_page("units"), smith.document.project
    index = place(page, 0, "energy_cost")
    qtbot.keyClick(page.view, Key.Key_F2)
    qtbot.keyClicks(editor := page.view.findChild(QLineEdit), "0.12345678901234566")
    qtbot.keyClick(editor, Key.Key_Return)
    qtbot.waitUntil(lambda: page.view.currentIndex().row() == 1)
    assert smith.document.project["units"]["energy_cost"][0] == 0.12345678901234566
    assert index.data(Qt.ItemDataRole.EditRole) == "0.12345678901234566"
    smith.menus.undo.trigger()
    assert smith.document.project == before


def test_a_fault_is_marked_listed_and_reached(smith):
    page = smith.pages.open_page("units")
    page.model.setData(index := place(page, 2, "startup_cost"), "<b>lots")
    assert index.data(Qt.ItemDataRole.BackgroundRole) is not None
    assert "&lt;b&gt;lots" in index.data(Qt.ItemDataRole.ToolTipRole)
    assert not smith.pages.open_page("rtp").run_button.isEnabled()
    smith.problems.list.itemClicked.emit(smith.problems.list.item(0))
    assert smith.pages.page is page
    assert (page.view.currentIndex().row(), page.view.currentIndex().column()) == (2, index.column())


def test_a_paste_grows_the_table_in_one_step(smith):
    page = smith.pages.open_page("units")
    paste(page, 4, "name", "peak\t1\t1,200.5\t$7\r\nnew\t\t30\t8\r\n")
    assert rows(smith.document.project["units"])[4:] == [
        {"name": "peak", "count": 1, "capacity_mw": 1200.5, "energy_cost": 7, "startup_cost": 100},
        {"name": "new", "capacity_mw": 30, "energy_cost": 8},
    ]
    assert smith.document.undo_stack.count() == 1


def test_pasted_headings_choose_the_columns(window):
    paste(window.pages.open_page("loads"), 0, "name", "Demand (kW)\tName\tEvent cost\n1500\ttown\t3\n")
    paste(window.pages.open_page("profiles"), 0, "day", "wind\tsun\n1\t2\n3\t4\n")
    assert rows(window.document.project["loads"]) == [{"mw": 1.5, "name": "town", "event_cost": 3}]
    assert rows(window.document.project["profiles"]) == [{"wind": 1, "sun": 2}, {"wind": 3, "sun": 4}]


def test_a_block_too_wide_changes_nothing(smith):
    page = smith.pages.open_page("units")
    paste(page, 0, "startup_cost", "1\t2\t3")
    assert "3 columns" in page.banner.message.text()
    assert not smith.document.modified


def test_copy_and_paste_keep_text_as_text(smith, qtbot):
    page = smith.pages.open_page("units")
    page.model.setData(place(page, 0, "name"), "=1+1")
    page.view.selectRow(0)
    qtbot.keyClick(page.view, Key.Key_C, CONTROL)
    text = QGuiApplication.clipboard().text()
    assert text == "'=1+1\t\tbase_1\t0.01\t100"
    paste(page, 5, "name", text)
    assert rows(smith.document.project["units"])[5] == rows(smith.document.project["units"])[0]


def test_edits_reach_the_right_row_when_sorted_and_filtered(smith):
    page = smith.pages.open_page("units")
    page.view.horizontalHeader().setSortIndicator(place(page, 0, "energy_cost").column(), Qt.SortOrder.DescendingOrder)
    page.filter.setText("MID")
    assert [page.model.cell(row, 0) for row in range(2)] == ["mid_4", "mid_3"]
    paste(page, 0, "energy_cost", "4\n3")
    assert smith.document.project["units"]["energy_cost"] == (0.01, 0.022, 3, 4, 0.53)
    page.view.delete_rows()
    assert smith.document.project["units"]["name"] == ("base_1", "base_2", "mid_3", "peak_5")


def test_add_duplicate_and_column_groups(smith, qtmodeltester):
    page = smith.pages.open_page("units")
    qtmodeltester.check(page.model)
    page.view.add_row()
    page.view.duplicate_rows()
    assert smith.document.project["units"]["name"][5:] == ("unit 1", "unit 1 copy")
    assert "annual_cost" not in [column.name for column in page.model.columns]
    page.model.show_group("Planning", True)
    assert "annual_cost" in [column.name for column in page.model.columns]


@pytest.mark.parametrize("table", ["units", "profiles"])
def test_clearing_everything_is_undone(smith, table):
    page, before = smith.pages.open_page(table), smith.document.project
    page.view.selectAll()
    page.view.clear_cells()
    assert not any(rows(smith.document.project[table]))
    smith.menus.undo.trigger()
    assert smith.document.project == before


def test_an_edit_in_a_scenario_is_marked_reset_and_kept_from_the_base(smith, monkeypatch):
    monkeypatch.setattr("PySide6.QtWidgets.QInputDialog.getText", lambda *_, **__: ("Dear", True))
    smith.menus.scenarios.add()
    page, document = smith.pages.open_page("units"), smith.document
    page.model.setData(index := place(page, 4, "energy_cost"), "0.7")
    assert (document.base["units"]["energy_cost"][4], document.project["units"]["energy_cost"][4]) == (0.53, 0.7)
    assert "scenario" in index.data(Qt.ItemDataRole.ToolTipRole)
    page.model.reset_cells([4], [index.column()])
    assert document.base.scenarios == {"Dear": ()}
    document.undo_stack.setIndex(0)
    assert (document.scenario, document.base.scenarios) == ("Base", {})
