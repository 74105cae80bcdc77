"""What an installer needs beyond the source: icons in each platform's form, and the licences in full."""

import struct
from importlib.metadata import distribution
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader

from rtpdesk.files.resources import RESOURCES

BUNDLED = (
    "charset-normalizer",
    "highspy",
    "llvmlite",
    "networkx",
    "numba",
    "numpy",
    "pyinstaller",
    "pyqtgraph",
    "python-calamine",
    "scipy",
    "tqdm",
    "tzdata",
    "XlsxWriter",
)


def make_assets(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    png = _icon_png()
    (folder / "rtpdesk.png").write_bytes(png)
    # Both formats can simply wrap a PNG of 256 pixels.
    (folder / "rtpdesk.ico").write_bytes(struct.pack("<3H4B2H2I", 0, 1, 1, 0, 0, 0, 0, 1, 32, len(png), 22) + png)
    (folder / "rtpdesk.icns").write_bytes(struct.pack(">4sI4sI", b"icns", len(png) + 16, b"ic08", len(png) + 8) + png)
    (folder / "licences-in-full.txt").write_text("\n\n".join(_licences()), encoding="utf-8")


def _icon_png() -> bytes:
    reader, buffer = QImageReader(str(RESOURCES / "icons" / "rtpdesk.svg")), QBuffer()
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(buffer, "PNG"):  # type: ignore[call-overload]
        raise SystemExit(f"The icon could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())


def _licences() -> list[str]:
    files = [
        (name, Path(str(file.locate())))
        for name in BUNDLED
        for file in distribution(name).files or ()
        if ".dist-info" in str(file)
    ]
    files = [(name, path) for name, path in files if path.name.upper().startswith(("LICEN", "COPYING"))]
    files += [
        ("Qt", path) for name in ("LGPL-3", "GPL-3") if (path := Path("/usr/share/common-licenses", name)).exists()
    ]
    return [f"======== {name} ========\n{path.read_text('utf-8', errors='replace')}" for name, path in files]
