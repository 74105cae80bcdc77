"""Sizes past which a file is refused at once, rather than left to exhaust the memory."""

import zipfile

from rtpdesk.model.faults import InputError

MOST_FILE_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_NAMED_ROWS = 10_000
MOST_VALUES = 20_000_000


def require_size(name: str, size: int) -> None:
    if size > MOST_FILE_BYTES:
        raise InputError(
            f'"{name}" is {size / 1e6:,.0f} MB, and the limit is {MOST_FILE_BYTES / 1e6:,.0f} MB. '
            "Split it, or remove what you do not need."
        )


def require_unpacked_size(name: str, archive: zipfile.ZipFile) -> None:
    if (size := sum(entry.file_size for entry in archive.infolist())) > MOST_UNPACKED_BYTES:
        raise InputError(
            f'"{name}" unpacks to {size / 1e6:,.0f} MB, and the limit is {MOST_UNPACKED_BYTES / 1e6:,.0f} MB. '
            "Split it, or remove what you do not need."
        )


def require_values(name: str, count: int) -> None:
    if count > MOST_VALUES:
        raise InputError(
            f'"{name}" holds about {count:,} values, and the limit is {MOST_VALUES:,}. Use fewer columns or periods.'
        )


def require_rows(table: str, count: int) -> None:
    if table in ("units", "loads") and count > MOST_NAMED_ROWS:
        raise InputError(f"There are {count:,} {table}, and the limit is {MOST_NAMED_ROWS:,}. Merge similar ones.")
