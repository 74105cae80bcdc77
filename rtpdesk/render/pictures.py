"""A chart as a picture, in the light theme that suits paper."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from rtpdesk.render.theme import LIGHT
from rtpdesk.studies.charts import Drawable

SIZE = QSize(720, 380)


def ensure_application() -> None:
    """Outside the window, Qt draws offscreen and so needs no display."""
    if QApplication.instance() is None:
        if sys.platform == "linux":
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication(["rtpdesk"])


def chart_image(chart: Drawable, currency: str, size: QSize = SIZE, scale: float = 2.5) -> QImage:
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with _painting(QPainter(image)) as painter:
        _paint(painter, chart, currency, size, QRectF(image.rect()))
    return image


def chart_png(chart: Drawable, currency: str) -> bytes:
    buffer = QBuffer()
    chart_image(chart, currency).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def chart_svg(chart: Drawable, currency: str) -> bytes:
    buffer, drawing, whole = QBuffer(), QSvgGenerator(), QRectF(0, 0, SIZE.width(), SIZE.height())
    drawing.setOutputDevice(buffer)
    drawing.setSize(SIZE)
    drawing.setViewBox(whole)
    drawing.setResolution(QImage().logicalDpiX() or 96)
    with _painting(QPainter(drawing)) as painter:
        _paint(painter, chart, currency, SIZE, whole)
    return bytes(buffer.data().data())


@contextmanager
def _painting(painter: QPainter) -> Iterator[QPainter]:
    try:
        yield painter
    finally:
        painter.end()


def _paint(painter: QPainter, chart: Drawable, currency: str, size: QSize, target: QRectF) -> None:
    from rtpdesk.render.chart_view import ChartView

    view = ChartView()
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.setFont(QFont(view.font().family(), 10))
    view.resize(size)
    view.show()
    view.show_chart(chart, currency, LIGHT, pen_scale=target.width() / size.width())
    for _ in range(2):  # An axis learns how wide its labels are only by painting them.
        view.grab()
        view.ci.layout.activate()
        QApplication.sendPostedEvents()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.scene().render(painter, target, view.range)
    view.hide()
    view.deleteLater()
