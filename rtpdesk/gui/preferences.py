"""What the program remembers between starts."""

import json
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings

_MOST_RECENT = 8


def recall(key: str, default: Any = None) -> Any:
    try:
        value = json.loads(str(_store().value(key, "null")))
    except ValueError:
        return default
    return value if isinstance(value, type(default)) or default is None else default


def remember(key: str, value: Any) -> None:
    _store().setValue(key, json.dumps(value))


def recent_files() -> list[Path]:
    return [Path(str(each)) for each in recall("recent", [])]


def note_recent(path: Path, keep: bool = True) -> None:
    others = [each for each in recent_files() if each != path]
    remember("recent", [str(each) for each in [path] * keep + others][:_MOST_RECENT])


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "rtpdesk", "rtpdesk")
