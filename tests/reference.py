"""Writes the manual's reference page from the declarations: python -m tests.reference"""

from rtpdesk.files.resources import MANUAL
from rtpdesk.model.columns import cell_text
from rtpdesk.model.schema import TABLES
from rtpdesk.studies.registry import STUDIES


def section(title, name, about, columns):
    yield from (f"## {title} (`{name}`)", "", about, "")
    if columns:
        yield from ("| In the window | In files | Meaning | Allowed | Blank |", "|---|---|---|---|---|")
    for each in columns:
        blank = "needed" if each.required else each.blank or cell_text(each.default)
        yield f"| {each.heading()} | `{each.name}` | {each.help} | {each.kind.allowed} | {blank} |"
    yield ""


def reference():
    lines = [
        "# Tables and settings",
        "",
        "Each table is optional. A study says what it lacks, and what it did not use.",
        "",
    ]
    for spec in TABLES.values():
        lines += section(spec.label, spec.name, spec.help, spec.columns)
    for study in STUDIES.values():
        lines += section(f"Settings: {study.label}", study.name, study.question, study.settings)
    return "\n".join(lines)


if __name__ == "__main__":
    (MANUAL / "reference.md").write_text(reference(), encoding="utf-8")
