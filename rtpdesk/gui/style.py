"""The window's look, from a theme."""

from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from rtpdesk.files.resources import RESOURCES
from rtpdesk.render.theme import Theme, current_theme

_SHEET = """
QLabel[role="title"] {{ font-size: {title}pt; font-weight: 600; }}
QLabel[role="figure"] {{ font-size: {figure}pt; font-weight: 600; }}
QLabel[role="good"] {{ font-size: {figure}pt; font-weight: 600; color: {good}; }}
QLabel[role="bad"] {{ font-size: {figure}pt; font-weight: 600; color: {bad}; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QFrame[role="card"], QPushButton[role="card"], ChartView {{
    background: {paper}; border: 1px solid {rule}; border-radius: 6px; }}
QPushButton[role="card"]:hover, QPushButton[role="card"]:focus {{ border-color: {accent}; }}
QFrame[role="note"] {{ background: {note_paper}; border-radius: 6px; }}
QFrame[role="fault"] {{ background: {bad_paper}; border-radius: 6px; }}
QPushButton[role="primary"] {{
    background: {accent}; color: {paper}; border: 2px solid {accent}; border-radius: 5px; padding: 4px 18px;
    font-weight: 600; }}
QPushButton[role="primary"]:focus {{ border-color: {ink}; }}
QPushButton[role="primary"]:disabled {{ background: {rule}; border-color: {rule}; color: {muted}; }}
QPushButton[role="chip"] {{ border: 1px solid {rule}; border-radius: 10px; padding: 3px 10px; background: {paper}; }}
QPushButton[role="chip"]:checked {{ background: {selected}; border-color: {accent}; }}
QPushButton[role="chip"]:focus {{ border-color: {ink}; }}
QCheckBox::indicator:unchecked {{ width: 12px; height: 12px; border: 1px solid {muted}; background: {paper}; }}
QToolBar {{ border: none; border-bottom: 1px solid {rule}; padding: 3px 6px; spacing: 2px; }}
Navigation {{ background: {paper}; border: none; border-right: 1px solid {rule}; padding: 6px; }}
Navigation::item {{ padding: 2px; }}
Navigation::item:selected {{ background: {selected}; color: {ink}; }}
QTableView {{ gridline-color: {rule}; border: 1px solid {rule}; }}
QHeaderView::section {{
    background: {panel}; color: {muted}; border: none; border-right: 1px solid {rule};
    border-bottom: 1px solid {rule}; padding: 3px 8px; }}
QTabWidget::pane {{ border: none; padding-top: 8px; }}
QTabBar::tab {{ padding: 6px 14px; border: none; border-bottom: 2px solid {rule}; color: {muted}; }}
QTabBar::tab:selected {{ border-bottom-color: {accent}; color: {ink}; }}
QScrollArea {{ border: none; }}
QToolTip {{ background: {paper}; color: {ink}; border: 1px solid {rule}; padding: 4px; }}
"""


def apply_theme(app: QApplication, theme: Theme) -> None:
    role, palette = QPalette.ColorRole, QPalette(QColor(theme.panel))
    for colour, roles in (
        (theme.panel, (role.Window, role.AlternateBase)),
        (theme.paper, (role.Base, role.Button, role.ToolTipBase)),
        (theme.ink, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (theme.selected, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#8a94a1"))
    app.setPalette(palette)
    size = app.font().pointSizeF()
    app.setStyleSheet(_SHEET.format(title=round(size * 1.6), figure=round(size * 1.4), **vars(theme)))


def icon(name: str) -> QIcon:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", current_theme().ink.encode())
    pixmap = QPixmap()
    pixmap.loadFromData(drawing)
    return QIcon(pixmap)
