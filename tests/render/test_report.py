import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

import rtpdesk
from rtpdesk.model.edits import set_cells
from rtpdesk.render.pictures import chart_png, chart_svg
from rtpdesk.studies.charts import drawable
from rtpdesk.studies.single import SINGLE

AWKWARD = set_cells(rtpdesk.load("example:smith"), "units", {"name": {0: "<b>x"}})


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="It needs poppler-utils.")
def test_a_report_holds_its_parts_and_keeps_text_as_text(qapp, tmp_path):
    rtpdesk.export(rtpdesk.run(AWKWARD, "rtp"), tmp_path / "a.pdf")
    text = subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"], text=True)
    wanted = ("$759.05", "What it assumes", "Supply meets demand", "<b>x", "Inputs", rtpdesk.__version__, "Page 1 of")
    assert [each for each in wanted if each not in text] == []


@pytest.mark.parametrize("study", SINGLE)
def test_every_study_makes_a_report(qapp, tmp_path, study):
    rtpdesk.export(rtpdesk.run("example:utility", study, days="Heat wave"), tmp_path / "a.pdf")
    assert (tmp_path / "a.pdf").read_bytes().count(b"/Subtype /Image") >= 1


def test_charts_as_pictures(qapp):
    result = rtpdesk.run(AWKWARD, "rtp")
    chart = drawable(result.charts[2], result.calendar, 0)
    assert "<b>x" in [each.strip() for each in ElementTree.fromstring(chart_svg(chart, "$")).itertext()]
    assert QImage.fromData(chart_png(chart, "$")).width() == 1800
