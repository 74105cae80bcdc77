"""The record of the program's own faults, for whoever must mend them."""

import platform
import traceback
from datetime import datetime

from rtpdesk.system import user_folder
from rtpdesk.version import VERSION

_MOST_BYTES = 1_000_000


def log_fault(error: BaseException) -> str:
    """Returns what to tell the user."""
    path, words = user_folder("state") / "faults.log", f"rtpdesk met a fault of its own ({type(error).__name__})."
    heading = f"\n{datetime.now():%Y-%m-%d %H:%M:%S}, rtpdesk {VERSION}, {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if full else "a", encoding="utf-8", errors="backslashreplace") as file:
            file.writelines([heading, *traceback.format_exception(error)])
    except OSError:
        return f"{words} {error}"
    return f"{words} To report it, send the file {path}"
