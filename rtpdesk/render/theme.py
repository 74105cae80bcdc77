"""The colours of the window and its charts."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication

from rtpdesk.studies.charts import GREY, INK

# Okabe and Ito's colours, then Paul Tol's: both sets stay distinct under the common kinds of colour blindness.
# fmt: off
_SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00",
           "#ddcc77", "#5d4fb0", "#999933", "#a63a6c", "#8fd9c4", "#ee8866")
# fmt: on


@dataclass(frozen=True)
class Theme:
    paper: str
    panel: str
    ink: str
    muted: str
    rule: str
    accent: str
    selected: str
    good: str
    bad: str
    bad_paper: str
    note_paper: str

    def colour(self, place: int) -> QColor:
        return QColor(self.ink if place == INK else "#a3abb5" if place == GREY else _SERIES[place % len(_SERIES)])


# fmt: off
LIGHT = Theme(paper="#ffffff", panel="#f3f5f8", ink="#1c2530", muted="#5b6675", rule="#d8dde4", accent="#0b63b0",
              selected="#d6e7f8", good="#16753c", bad="#b3261e", bad_paper="#fde3e1", note_paper="#fff4d6")
DARK = Theme(paper="#1d2229", panel="#15191e", ink="#e6eaef", muted="#a0abb9", rule="#39424e", accent="#6cb4f5",
             selected="#27496b", good="#6fd394", bad="#ff9a90", bad_paper="#542723", note_paper="#463b18")
# fmt: on


def current_theme() -> Theme:
    return DARK if QGuiApplication.palette().base().color().lightness() < 128 else LIGHT
