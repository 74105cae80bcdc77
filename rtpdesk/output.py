"""Writes a result in the form that its file name asks for."""

import re
from pathlib import Path

from rtpdesk.files.disk import write_bytes
from rtpdesk.files.resources import MANUAL
from rtpdesk.files.results import write_result
from rtpdesk.model.faults import InputError
from rtpdesk.model.project import Project
from rtpdesk.studies.registry import study_of
from rtpdesk.studies.result import Result
from rtpdesk.system import QT_LIBRARIES, require_libraries

# The parts of a study's manual page that explain its method, as against the use of the window.
_METHOD_SECTIONS = ("What it assumes", "Methods", "Method and proof", "The rules", "The proof", "Calls")


def write_output(result: Result, path: Path, project: Project | None) -> None:
    """A report also needs the project that the result came from."""
    study = study_of(result)
    if path.suffix.lower() != ".pdf":
        write_result(result, path, study.label)
        return
    if project is None or study.fingerprint(project) != result.fingerprint:
        raise InputError(
            "A report lists the inputs, so it needs the project as it was when the study ran. Run the study again."
        )
    require_libraries(QT_LIBRARIES)
    from rtpdesk.render.pictures import ensure_application
    from rtpdesk.render.report import report_pdf

    ensure_application()
    write_bytes(path, report_pdf(project, study, result, _method(study.name)))


def _method(page: str) -> str:
    opening, *sections = re.split(r"^## ", (MANUAL / f"{page}.md").read_text(encoding="utf-8"), flags=re.MULTILINE)
    kept = (each.partition("\n") for each in sections)
    return opening.partition("\n")[2] + "".join(
        f"**{title}**\n{text}" for title, _, text in kept if title in _METHOD_SECTIONS
    )
