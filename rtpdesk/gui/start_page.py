"""The first page: examples, recent files, New and Import."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QScrollArea, QSizePolicy

from rtpdesk.files.resources import EXAMPLES
from rtpdesk.files.sources import EXAMPLE
from rtpdesk.gui.filing import Filing
from rtpdesk.gui.preferences import recent_files
from rtpdesk.gui.widgets import button, clear, column, label, panel

_PER_ROW = 3


class StartPage(QScrollArea):
    manual_page = "index"

    def __init__(self, filing: Filing) -> None:
        super().__init__()
        self._filing, self._recent, self._recent_title = filing, _grid([]), label("Recent projects", "heading")
        own = [
            _card("New project", "Type or paste your units and loads.", filing.new),
            _card("Open a project…", "One that you saved, or a workbook of tables.", filing.choose_and_open),
            _card("Open a folder…", "CSV tables, or an RTS-GMLC or PyPSA model.", filing.import_folder),
            _card("Import a table or time series…", "Or drop the file on this window.", filing.import_file),
        ]
        self.examples = {
            name: _card(each.label, each.about, partial(filing.open, EXAMPLE + name)) for name, each in EXAMPLES.items()
        }
        layout = column(
            label("rtpdesk", "title"),
            label("Design electricity prices and service contracts, with a proof for every answer.", "muted"),
            label("Start with an example", "heading"),
            _grid(list(self.examples.values())),
            label("Use your own data", "heading"),
            _grid(own),
            self._recent_title,
            self._recent,
            None,
            margin=24,
            spacing=12,
        )
        self.setWidget(panel(layout))
        self.setWidgetResizable(True)
        self.setAccessibleName("Start")

    def commit_editor(self) -> None:
        """Nothing is typed here."""

    def showEvent(self, event: QShowEvent) -> None:
        clear(self._recent)
        paths = recent_files()[: 2 * _PER_ROW]
        self._recent_title.setVisible(bool(paths))
        for place, path in enumerate(paths):
            card = _card(path.stem, str(path.parent), partial(self._filing.open, path))
            self._recent.addWidget(card, *divmod(place, _PER_ROW))


def _card(title: str, about: str, on_click: Callable[[], object]) -> QPushButton:
    card, detail = button("", on_click, "card"), label(about, "muted", wrap=True)
    card.setLayout(column(label(title, "heading"), detail, None, margin=10, spacing=2))
    card.setAccessibleName(title)
    card.setAutoDefault(True)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    card.setFixedHeight(3 * card.fontMetrics().height() + 28)
    return card


def _grid(cards: list[QPushButton]) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(10)
    for place in range(_PER_ROW):
        grid.setColumnStretch(place, 1)
    for place, card in enumerate(cards):
        grid.addWidget(card, *divmod(place, _PER_ROW))
    return grid
