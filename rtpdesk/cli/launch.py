"""Opens the window, or says what keeps it from opening."""

import sys
from functools import partial

from rtpdesk.cli.terminal import run_in_terminal, summary
from rtpdesk.files.resources import find_example
from rtpdesk.files.sources import EXAMPLE, read_source
from rtpdesk.model.faults import InputError
from rtpdesk.studies.registry import STUDIES
from rtpdesk.system import has_display, require_window_libraries


def open_window(source: str | None) -> int:
    if not has_display():
        return _without_display(source)
    require_window_libraries()
    from rtpdesk.gui.app import run_window

    return run_window(source)


def _without_display(source: str | None) -> int:
    print("There is no display, so the window cannot open.", file=sys.stderr)
    if source is None or not source.startswith(EXAMPLE):
        raise InputError(f"Use `rtpdesk run {source or EXAMPLE + 'utility'} rtp` to run a study in the terminal.")
    study = STUDIES[find_example(source.removeprefix(EXAMPLE)).study]
    print(summary(study, run_in_terminal(partial(study.run, read_source(source).project))))
    return 0
