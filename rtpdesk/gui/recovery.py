"""A copy of unsaved work, kept in the user's own folder and offered after a crash."""

import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from rtpdesk.files.contents import Contents
from rtpdesk.files.disk import make_folder, write_bytes
from rtpdesk.files.project_file import SUFFIX, read_project, write_project
from rtpdesk.gui import dialogs
from rtpdesk.gui.document import Document, Origin
from rtpdesk.model.faults import InputError
from rtpdesk.system import user_folder

EVERY_MS = 15_000
RECOVER, DISCARD = "Recover it", "Discard it"


class Recovery(QObject):
    """Each window holds a lock beside its copy. A copy whose lock is free was left by a process that died."""

    recovered = Signal()
    failed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._folder = user_folder("state") / "recovery"
        self._copy = self._folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self._copy)
        self._kept: Contents | None = None
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="recovery")
        self._timer = QTimer(self, interval=EVERY_MS)
        self._timer.timeout.connect(self.keep)
        self._timer.start()
        document.undo_stack.cleanChanged.connect(self._forget_if_clean)

    def keep(self) -> None:
        if self._document.modified and self._document.contents != self._kept:
            self._kept = self._document.contents
            self._writer.submit(self._write, self._kept, self._document.origin)

    def offer(self) -> bool:
        """The newest first. Those not recovered or discarded wait for the next start."""
        with suppress(OSError):
            for copy in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda each: -each.stat().st_mtime):
                if (lock := _lock_of(copy)).tryLock(0) and self._offer(copy):
                    self._lock.unlock()
                    self._copy, self._lock = copy, lock
                    return True
                lock.unlock()
        return False

    def close(self) -> None:
        """The work was saved, or the user let it go."""
        self._timer.stop()
        self._writer.shutdown()
        _remove(self._copy)
        self._lock.unlock()

    def _offer(self, copy: Path) -> bool:
        origin, when = _read_origin(copy), datetime.fromtimestamp(copy.stat().st_mtime)
        text = (
            f'rtpdesk did not close properly. It kept your unsaved work on "{origin.name}", from {when:%d %b, %H:%M}.'
        )
        answer = dialogs.pick(self._window, "Recover unsaved work", text, [RECOVER, DISCARD], cancel="Ask me next time")
        if answer == DISCARD:
            _remove(copy)
        if answer != RECOVER:
            return False
        try:
            self._kept = dialogs.while_waiting(lambda: read_project(copy))
        except InputError as error:
            dialogs.tell(self._window, "Cannot recover it", str(error))
            return False
        self._document.load(self._kept, origin, modified=True)
        self.recovered.emit()
        return True

    def _forget_if_clean(self, clean: bool) -> None:
        if clean and self._timer.isActive():
            self._kept = None
            self._writer.submit(_remove, self._copy)

    def _write(self, contents: Contents, origin: Origin) -> None:
        try:
            make_folder(self._folder)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_bytes(self._copy.with_suffix(".json"), json.dumps(vars(origin), default=str).encode())
            write_project(contents.project, contents.results, self._copy)
        except InputError as error:
            self._kept = None
            self.failed.emit(f"No recovery copy could be kept, so save often. {error}")


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the death of its process frees it, never its age.
    return lock


def _read_origin(copy: Path) -> Origin:
    try:
        origin = Origin(**json.loads(copy.with_suffix(".json").read_bytes()))
        return replace(origin, path=Path(origin.path) if origin.path else None)
    except (OSError, ValueError, TypeError):
        return Origin("Recovered work")


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".json")):
        with suppress(OSError):
            path.unlink()
