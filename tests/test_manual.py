import re

import pytest

from rtpdesk.files.resources import MANUAL
from tests.reference import reference

PAGES = sorted(MANUAL.glob("*.md"))


def test_the_reference_is_current():
    assert (MANUAL / "reference.md").read_text(encoding="utf-8") == reference(), "Run python -m tests.reference"


def test_links_lead_somewhere_and_the_index_leads_everywhere():
    links = {page.name: set(re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))) for page in PAGES}
    assert [link for found in links.values() for link in found if not (MANUAL / link).exists()] == []
    assert links["index.md"] >= set(links) - {"index.md"}


@pytest.mark.parametrize(
    "code", re.findall(r"```python\n(.*?)```", (MANUAL / "python.md").read_text("utf-8"), re.DOTALL)
)
def test_the_python_examples_print_what_they_say(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", code)
