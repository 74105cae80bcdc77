"""A result as a PDF report, fit to attach to a filing."""

import datetime
import html
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt, QUrl
from PySide6.QtGui import QFont, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from rtpdesk.model.columns import Cell, Choice, heading
from rtpdesk.model.formatting import number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.schema import TABLES
from rtpdesk.model.table import Table
from rtpdesk.render.pictures import chart_image
from rtpdesk.studies.charts import drawable
from rtpdesk.studies.result import STATUS_LABELS, Result, ResultTable, shown_value
from rtpdesk.studies.study import Study
from rtpdesk.version import VERSION

_DPI, _FOOTER = 96, 28
_MOST_ROWS, _SAMPLE_ROWS, _COLUMNS_ACROSS, _MOST_COLUMNS = 100, 24, 8, 29
_STYLE = """
h1 { font-size: 20pt; color: #0b63b0; } h2 { font-size: 13pt; color: #0b63b0; margin-top: 18px; }
h3 { font-size: 10pt; margin-top: 14px; margin-bottom: 2px; } p { margin-top: 3px; margin-bottom: 5px; }
table { border-collapse: collapse; margin-top: 6px; } th { background: #e8eff7; font-size: 7.5pt; }
td { font-size: 8pt; border-bottom: 1px solid #d8dde4; } .note { color: #5b6675; font-size: 8pt; }
"""
_NEW_PAGE = ' style="page-break-before: always"'


def report_pdf(project: Project, study: Study[Any], result: Result, method: str) -> bytes:
    """`method` is Markdown."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, title = QPdfWriter(buffer), f"{study.label}: {project.title}" if project.title else study.label
    writer.setResolution(_DPI)
    writer.setPageLayout(
        QPageLayout(
            QPageSize(QPageSize.PageSizeId.A4),
            QPageLayout.Orientation.Portrait,
            QMarginsF(18, 16, 18, 12),
            QPageLayout.Unit.Millimeter,
        )
    )
    writer.setTitle(title)
    writer.setCreator(f"rtpdesk {VERSION}")
    document, width = QTextDocument(), writer.width() - 10
    document.documentLayout().setPaintDevice(writer)
    document.setDefaultFont(QFont(document.defaultFont().family(), 9))
    document.setDefaultStyleSheet(_STYLE)
    for at, chart in enumerate(result.charts):
        shown = drawable(chart, result.calendar, result.calendar.first_shown if result.calendar else 0)
        document.addResource(
            QTextDocument.ResourceType.ImageResource,
            QUrl(f"chart{at}"),
            chart_image(shown, result.currency, QSize(760, 345)),
        )
    charts = "".join(f'<p><img src="chart{at}" width="{width}"></p>' for at in range(len(result.charts)))
    parts = (
        *_summary(project, study, result),
        "<h2>Method</h2>",
        _markdown(method),
        f"<h2{_NEW_PAGE}>Charts</h2>",
        charts,
    )
    document.setHtml("".join((*parts, *_result_tables(result), *_inputs(project, study))))
    _print(document, writer, f"{title}  ·  rtpdesk {VERSION}")
    return bytes(buffer.data().data())


def _print(document: QTextDocument, writer: QPdfWriter, footer: str) -> None:
    page = QRectF(0, 0, writer.width(), writer.height() - _FOOTER)
    document.setPageSize(QSizeF(page.size()))
    painter, foot = QPainter(writer), QRectF(0, page.height(), page.width(), _FOOTER)
    for at in range(document.pageCount()):
        if at:
            writer.newPage()
        painter.save()
        painter.translate(0, -at * page.height())
        context = document.documentLayout().PaintContext()
        context.clip = page.translated(0, at * page.height())
        context.palette.setColor(context.palette.ColorRole.Text, Qt.GlobalColor.black)
        painter.setClipRect(context.clip)
        document.documentLayout().draw(painter, context)
        painter.restore()
        painter.setFont(QFont(document.defaultFont().family(), 7))
        painter.setPen(Qt.GlobalColor.darkGray)
        painter.drawText(
            foot,
            Qt.AlignmentFlag.AlignBottom,
            painter.fontMetrics().elidedText(footer, Qt.TextElideMode.ElideMiddle, writer.width() - 120),
        )
        painter.drawText(
            foot, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, f"Page {at + 1} of {document.pageCount()}"
        )
    painter.end()


def _summary(project: Project, study: Study[Any], result: Result) -> Iterator[str]:
    yield f"<h1>{html.escape(study.label)}</h1>" + _text(project.title, "b") + _text(project.description)
    yield _note(f"Made on {datetime.date.today()} by rtpdesk {VERSION}. Hash of the inputs: {result.fingerprint[:16]}.")
    yield (
        "<h2>Findings</h2>"
        + _text(study.question, "i")
        + _text(f"{result.conclusion} Status: {STATUS_LABELS[result.status].lower()}.")
    )
    figures = ((each.label, quantity(each.value, each.unit, result.currency), each.help) for each in result.figures)
    yield _table(("Figure", "Value", "Meaning"), figures, (False, True, False))
    yield "<h2>Checks</h2>" + _note("These are worked out from the inputs and the result, apart from the solver.")
    yield _table(
        ("Check", "Outcome", "Detail"),
        ((c.name, "Pass" if c.passed else "FAIL", c.detail) for c in result.checks),
        (False,) * 3,
    )
    if result.warnings:
        yield "<h2>Notes</h2>" + "".join(map(_text, result.warnings))


def _result_tables(result: Result) -> Iterator[str]:
    yield f"<h2{_NEW_PAGE}>Results in full</h2>"
    for sheet in result.sheets:
        yield _result_table(sheet, result.currency)


def _result_table(sheet: ResultTable, currency: str) -> str:
    count = sheet.size if sheet.size <= _MOST_ROWS else _SAMPLE_ROWS
    if sheet.size > _MOST_ROWS and len(sheet.fields) > _COLUMNS_ACROSS + 1 and sheet.fields[0].name == "day":
        count = 0
    columns = [
        (
            heading(each.label, each.unit, currency),
            [shown_value(each.at(row), each.unit) for row in range(count)],
            not sheet.size or not isinstance(each.at(0), str),
        )
        for each in sheet.fields
    ]
    return _wide_table(sheet.label, sheet.help, columns, sheet.size)


def _inputs(project: Project, study: Study[Any]) -> Iterator[str]:
    values = study.values(project)
    settings = [
        (s.heading(project.currency), _cell(s.kind, values[s.name]) or s.blank)
        for s in study.settings
        if s.applies(values)
    ]
    yield f"<h2{_NEW_PAGE}>Inputs</h2>" + (
        "<h3>Settings</h3>" + _table(("Setting", "Value"), settings, (False, False))
    ) * bool(settings)
    uses = study.reads(project)
    for table in (project[name] for name in TABLES if name in uses and project[name].size):
        if table.spec.series and table.size > _SAMPLE_ROWS:
            yield _profile_summary(table)
            continue
        used = [
            table.spec.column(name)
            for name, _ in table.content
            if name in (*table.spec.key, *uses[table.name]) or table.spec.series
        ]
        count = table.size if table.size <= 3 * _MOST_ROWS else _SAMPLE_ROWS
        columns = [
            (
                c.heading(project.currency),
                [_cell(c.kind, cell) for cell in table[c.name][:count]],
                c.name not in table.spec.key,
            )
            for c in used
        ]
        yield _wide_table(table.spec.label, table.spec.help, columns, table.size)


def _profile_summary(profiles: Table) -> str:
    series = {name: values for name in profiles.own_columns if np.isfinite(values := profiles.numbers(name)).any()}
    rows = (
        (name, *(number(float(each(values))) for each in (np.nanmin, np.nanmean, np.nanmax)))
        for name, values in series.items()
    )
    about = _note(f"{profiles.size:,} periods. The project file holds every value.")
    return (
        "<h3>Profiles</h3>"
        + about
        + _table(("Profile", "Lowest", "Mean of periods", "Highest"), rows, (False, True, True, True))
    )


def _wide_table(title: str, help: str, columns: list[tuple[str, list[str], bool]], size: int) -> str:
    """Too wide for the page, it goes on in further tables that repeat the first column."""
    count = len(columns[0][1]) if columns else 0
    cut = count < size or len(columns) > _MOST_COLUMNS
    rest = f" It has {size:,} rows and {len(columns)} columns; the workbook holds them all." * cut
    first, others = columns[:1], columns[1:_MOST_COLUMNS]
    parts = np.array_split(np.arange(len(others)), max(1, -(-len(others) // (_COLUMNS_ACROSS - 1)))) if count else []
    bands = [first + [others[at] for at in part] for part in parts]
    tables = (
        _table([h for h, _, _ in band], zip(*(cells for _, cells, _ in band), strict=True), [r for _, _, r in band])
        for band in bands
    )
    return f"<h3>{html.escape(title)}</h3>{_note(help + rest)}{''.join(tables)}"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[bool]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        sides = ("right" if each else "left" for each in right)
        return (
            "<tr>"
            + "".join(
                f'<{tag} align="{side}">{html.escape(text)}</{tag}>' for text, side in zip(cells, sides, strict=True)
            )
            + "</tr>"
        )

    return (
        '<table width="100%" '
        f'cellpadding="3"><thead>{line(headings, "th")}</thead>{"".join(line(row, "td") for row in rows)}</table>'
    )


def _cell(kind: object, cell: Cell) -> str:
    if isinstance(kind, Choice):
        return kind.labels.get(str(cell), "")
    return number(cell, 9) if isinstance(cell, float) else shown_value(cell, "")


def _text(text: str, tag: str = "span") -> str:
    return f"<p><{tag}>{html.escape(text)}</{tag}></p>" if text else ""


def _note(text: str) -> str:
    return f'<p class="note">{html.escape(text)}</p>'


def _markdown(text: str) -> str:
    document = QTextDocument()
    document.setMarkdown(re.sub(r"\[([^]]+)]\([^)]+\)", r"\1", text))
    body = re.search(r"<body[^>]*>(.*)</body>", document.toHtml(), re.DOTALL)
    return re.sub(r"font-(size|family):[^;]*;", "", body[1]) if body else ""
