"""A chart's title and legend. They are painted as plain text, so no name is ever taken for markup."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsWidget

_SWATCH, _GAP, _WIDEST_LABEL = 14.0, 14.0, 220.0


@dataclass(frozen=True)
class Key:
    label: str
    colour: QColor
    style: str = "stack"


class Title(QGraphicsWidget):
    def __init__(self, text: str, font: QFont, ink: str) -> None:
        super().__init__()
        self._text, self._font, self._ink = text, QFont(font), QColor(ink)
        self._font.setWeight(QFont.Weight.DemiBold)
        _fix_height(self, QFontMetricsF(self._font).height() + 6)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self._font)
        painter.setPen(self._ink)
        text = QFontMetricsF(self._font).elidedText(self._text, Qt.TextElideMode.ElideRight, self.rect().width())
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop, text)


class Legend(QGraphicsWidget):
    """Flows below the plot, so that it hides nothing."""

    def __init__(self, keys: list[Key], font: QFont, ink: str) -> None:
        super().__init__()
        self._keys, self._font, self._ink, self._metrics = keys, font, QColor(ink), QFontMetricsF(font)

    def fit(self, width: float) -> None:
        _fix_height(self, max((at.y() + self._metrics.height() + 2 for _, _, at in self._placed(width)), default=0))
        self._width = width

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self._font)
        for key, text, at in self._placed(self._width):
            _paint_swatch(painter, key, at + QPointF(0, self._metrics.height() / 2))
            painter.setPen(self._ink)
            painter.drawText(at + QPointF(_SWATCH + 5, self._metrics.ascent()), text)

    def _placed(self, width: float) -> Iterator[tuple[Key, str, QPointF]]:
        x = y = 0.0
        for key in self._keys:
            text = self._metrics.elidedText(key.label, Qt.TextElideMode.ElideMiddle, _WIDEST_LABEL)
            needed = _SWATCH + 5 + self._metrics.horizontalAdvance(text)
            if x and x + needed > width:
                x, y = 0.0, y + self._metrics.height() + 1
            yield key, text, QPointF(x, y)
            x += needed + _GAP


def _paint_swatch(painter: QPainter, key: Key, left: QPointF) -> None:
    if key.style in ("stack", "blocks"):
        painter.fillRect(QRectF(left.x() + 2, left.y() - 5, 10, 10), key.colour)
    elif key.style == "points":
        painter.setPen(key.colour)
        painter.setBrush(key.colour)
        painter.drawEllipse(left + QPointF(7, 0), 3.5, 3.5)
    else:
        painter.setPen(QPen(key.colour, 2, Qt.PenStyle.DotLine if key.style == "dashed" else Qt.PenStyle.SolidLine))
        painter.drawLine(left, left + QPointF(_SWATCH, 0))


def _fix_height(widget: QGraphicsWidget, height: float) -> None:
    widget.setMinimumHeight(height)
    widget.setMaximumHeight(height)
