"""Everything explains itself, has a name for a screen reader, and can be reached by keyboard."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit, QWidget

from rtpdesk.gui.window import MainWindow
from rtpdesk.model.schema import TABLES
from rtpdesk.render.chart_view import ChartView
from rtpdesk.studies.registry import STUDIES

CONTROLS = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, ChartView)


@pytest.mark.parametrize("name", ["start", *TABLES, *STUDIES])
def test_every_control_has_a_name_and_a_tab_stop(smith, settle, name):
    smith.pages.open_page(name)
    settle()
    controls = [each for each in smith.centralWidget().findChildren(QWidget) if isinstance(each, CONTROLS)]
    controls = [each for each in controls if each.isVisible() and not isinstance(each, QHeaderView)]
    controls = [each for each in controls if not isinstance(each.parent(), QAbstractItemView)]
    assert len(controls) > 1
    for each in controls:
        assert QAccessible.queryAccessibleInterface(each).text(QAccessible.Text.Name), each
        assert each.focusPolicy() & Qt.FocusPolicy.TabFocus, each


def test_every_column_and_setting_has_help():
    declared = [each for spec in TABLES.values() for each in spec.columns]
    declared += [each for study in STUDIES.values() for each in study.settings]
    assert [each.name for each in declared if not each.help] == []


def test_no_two_commands_share_a_key(smith):
    smith.pages.open_page("units")
    for menu in smith.menuBar().actions():
        marked = [each.text().lower().split("&")[1][0] for each in menu.menu().actions() if "&" in each.text()]
        assert len(marked) == len(set(marked)), menu.text()


def test_the_window_keeps_its_size(window, qtbot):
    window.resize(790, 610)
    size = window.size()
    window.close()
    qtbot.addWidget(again := MainWindow())
    assert again.size() == size
