"""The version, and the licences of what the program is built from."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from rtpdesk.files.resources import RESOURCES
from rtpdesk.gui.widgets import button, column, label, row
from rtpdesk.version import VERSION


def show_about(parent: QWidget) -> None:
    dialog = QDialog(parent)
    # An installer adds the full texts.
    texts = QPlainTextEdit(
        "\n\n".join(each.read_text("utf-8") for each in sorted(RESOURCES.glob("licences*.txt"), reverse=True))
    )
    texts.setReadOnly(True)
    texts.setAccessibleName("Licences")
    about = label("Electricity prices and service contracts, with a proof for every answer.", "muted")
    dialog.setLayout(
        column(label(f"rtpdesk {VERSION}", "title"), about, texts, row(None, button("Close", dialog.accept)), margin=16)
    )
    dialog.setWindowTitle("About rtpdesk")
    dialog.resize(680, 480)
    dialog.exec()
    dialog.deleteLater()
