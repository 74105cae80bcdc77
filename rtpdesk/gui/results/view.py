"""A result: headline figures, its conclusion, and tabs of charts, tables and checks."""

import html
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QTextBrowser, QWidget

from rtpdesk.gui.results.charts import ChartsTab
from rtpdesk.gui.results.tables import TablesTab
from rtpdesk.gui.widgets import button, clear, column, label, panel, row, tooltip
from rtpdesk.model.formatting import quantity
from rtpdesk.render.theme import current_theme
from rtpdesk.studies.result import STATUS_LABELS, Result


class ResultView(QWidget):
    offer_taken = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.result: Result | None = None
        self.cards, self.conclusion, self.offers = row(), label(wrap=True), row()
        self.conclusion.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.charts, self.tables, self.checks, self.tabs = ChartsTab(), TablesTab(), QTextBrowser(), QTabWidget()
        self.checks.setAccessibleName("Checks and notes")
        self.checks.document().setDocumentMargin(14)
        for tab, text in ((self.charts, "Charts"), (self.tables, "Tables"), (self.checks, "Checks")):
            self.tabs.addTab(tab, text)
        self.tabs.setAccessibleName("Parts of the result")
        self.tabs.setCornerWidget(self.charts.chooser)
        self.tabs.currentChanged.connect(self._show_chooser)
        words = row(self.conclusion, self.offers)
        words.setStretch(0, 1)
        self.setLayout(column(self.cards, words, self.tabs))

    def show_result(self, result: Result) -> None:
        self.result = result
        self._show_cards(result)
        self.conclusion.setText(result.conclusion)
        clear(self.offers)
        for offer in result.offers:
            take = button(offer.label, partial(self.offer_taken.emit, offer))
            take.setToolTip(tooltip(offer.help))
            self.offers.addWidget(take)
        self.charts.show_result(result)
        self.tables.show_result(result)
        self.checks.setHtml(_checks_html(result))
        self.tabs.setTabText(2, f"Checks and notes ({len(result.warnings)})" if result.warnings else "Checks")
        self._show_chooser()

    def _show_cards(self, result: Result) -> None:
        clear(self.cards)
        for figure in result.figures:
            if figure.headline:
                value = quantity(figure.value, figure.unit, result.currency)
                self.cards.addWidget(_card(figure.label, value, "figure", figure.help))
        passed, count = sum(bool(check.passed) for check in result.checks), len(result.checks)
        verdict = f"✓ {count} checks pass" if passed == count else f"✗ {count - passed} of {count} fail"
        help = "The answer is checked against the inputs by code that shares nothing with the solver."
        self.cards.addWidget(_card(STATUS_LABELS[result.status], verdict, "good" if passed == count else "bad", help))

    def _show_chooser(self) -> None:
        has_days = self.result is not None and self.result.calendar is not None
        self.charts.chooser.setVisible(has_days and self.tabs.currentWidget() is self.charts)


def _card(title: str, value: str, role: str, help: str) -> QWidget:
    layout = column(label(title, "muted"), label(value, role), spacing=0)
    layout.setContentsMargins(12, 6, 12, 6)
    card = panel(layout, "card")
    card.setToolTip(tooltip(help))
    card.setAccessibleName(f"{title}: {value}")
    return card


def _checks_html(result: Result) -> str:
    theme = current_theme()
    marks = {True: f'<b style="color:{theme.good}">✓ Pass</b>', False: f'<b style="color:{theme.bad}">✗ Fail</b>'}
    checks = "".join(
        f"<tr><td>{marks[bool(check.passed)]}</td><td>{html.escape(check.name)}</td>"
        f'<td style="color:{theme.muted}">{html.escape(check.detail)}</td></tr>'
        for check in result.checks
    )
    notes = "".join(f"<p>{html.escape(text)}</p>" for text in result.warnings)
    return f'{"<h3>Notes</h3>" * bool(notes)}{notes}<h3>Checks</h3><table cellpadding="5">{checks}</table>'
