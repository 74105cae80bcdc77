"""Reading and writing whole files, with messages in place of operating-system errors."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from rtpdesk.files.limits import require_size
from rtpdesk.model.faults import InputError


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f'"{path}" is not a file. Choose a file.')
        require_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f'Cannot read "{path}": {error.strerror}. Check the name, and that you may open it.') from None


def digest(path: Path) -> str:
    """Empty if it cannot be read. File times are too coarse, and on a shared drive too unreliable, to show a change."""
    with suppress(InputError):
        return hashlib.sha256(read_bytes(path)).hexdigest()
    return ""


def write_bytes(path: Path, content: bytes) -> None:
    write_files({path: content})


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Writes each beside its target, syncs, and only then renames, so a failure leaves the old files whole."""
    drafts: dict[Path, Path] = {}
    path = None
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path))
            drafts[target] = target.with_name(f".{uuid.uuid4().hex[:12]}.saving")
            _write_draft(drafts[target], target, content)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        advice = "Close it in other programs, or choose another folder"
        raise InputError(f'Cannot write "{path}": {error.strerror}. {advice}.') from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f'Cannot make the folder "{path}": {error.strerror}. Choose another place.') from None


def _write_draft(draft: Path, target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(13, "It is read-only")
    with draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    with suppress(OSError):
        shutil.copymode(target, draft)
