"""What the program needs of the operating system."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Literal, NoReturn

from rtpdesk.model.faults import InputError

# What Qt and its X11 plugin load from the system, and the Debian or Ubuntu package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def require_window_libraries() -> None:
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    require_libraries(QT_LIBRARIES | (X11_LIBRARIES if platform == "xcb" else {}))


def user_folder(kind: Literal["cache", "state"]) -> Path:
    """The only places that the program writes to of its own accord, besides its preferences."""
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home(), "rtpdesk", kind)
    if sys.platform == "darwin":
        return Path.home() / "Library" / ("Caches" if kind == "cache" else "Application Support") / "rtpdesk"
    return Path(
        os.environ.get(f"XDG_{kind.upper()}_HOME") or Path.home() / (".cache" if kind == "cache" else ".local/state"),
        "rtpdesk",
    )


def leave(status: int) -> NoReturn:
    """Ends at once.

    Python would wait for a solver that cannot be interrupted, and destroy Qt's objects in any order.
    """
    sys.stdout.flush()
    os._exit(status)


def require_libraries(libraries: dict[str, str]) -> None:
    """Qt aborts the process when its plugin lacks a library, so look first."""
    if sys.platform == "linux" and (missing := [name for name in libraries if not _loads(name)]):
        raise InputError(
            f"Drawing needs system libraries that are missing: {', '.join(missing)}. On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {' '.join(libraries[name] for name in missing)}"
        )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
