import random
import zipfile

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import rtpdesk
from rtpdesk.files import limits
from rtpdesk.files.excel import template_workbook
from rtpdesk.model.schema import TABLES
from tests.helpers import project


def workbook(path, *rows):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Units")
        for at, cells in enumerate(rows):
            sheet.write_row(at, 1, cells)
        sheet.write_formula(9, 3, "=1/0", None, "#DIV/0!") if len(rows) > 9 else None
    return path


def test_a_planners_sheet(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx",
        ["Our fleet"],
        [],
        ["Name", "Capacity (kW)", "Energy cost"],
        [7, 1500, "$20"],
        [],
        ["Source: ours"],
    )
    with pytest.warns(UserWarning, match="Source: ours"):
        assert rtpdesk.load(path) == project(units=[{"name": "7", "capacity_mw": 1.5, "energy_cost": 20}])


def test_an_error_in_a_cell_is_not_taken_for_a_blank(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx", ["name", "capacity_mw", "energy_cost"], *([f"unit {at}", 1] for at in range(9))
    )
    assert rtpdesk.load(path)["units"]["energy_cost"][-1] == "#DIV/0!"


def test_an_opendocument_sheet(tmp_path):
    space = "urn:oasis:names:tc:opendocument:xmlns:"
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    body = "".join(
        f"<table:table-row>{cell(a)}{cell(b)}</table:table-row>" for a, b in (("Name", "Demand"), ("town", "2,5"))
    )
    names = " ".join(f'xmlns:{each}="{space}{each}:1.0"' for each in ("office", "table", "text"))
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><table:table "
            f'table:name="Loads">{body}</table:table></office:document-content>',
        )
    assert rtpdesk.load(tmp_path / "a.ods") == project(loads=[{"name": "town", "mw": 2.5}])


def test_every_heading_of_the_template_is_read_back(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(template_workbook())
    assert rtpdesk.load(tmp_path / "a.xlsx") == rtpdesk.Project()
    assert len(CalamineWorkbook.from_path(tmp_path / "a.xlsx").sheet_names) == len(TABLES) + 1


def test_a_result_keeps_its_numbers_and_its_text(tmp_path):
    result = rtpdesk.run(
        project(units=[{"name": "=1+1", "capacity_mw": 9, "energy_cost": 1 / 3}], loads=[{"name": "b", "mw": 1}]), "rtp"
    )
    rtpdesk.export(result, tmp_path / "a.xlsx")
    assert CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("Units").to_python()[1][:4] == [
        "=1+1",
        1,
        1,
        1 / 3,
    ]


def test_prices_on_dates_are_a_time_series_on_the_local_clock(tmp_path):
    profiles = {"day": ["2024-03-31"] * 23}
    result = rtpdesk.run(
        project(units=[{"name": "a", "capacity_mw": 9}], loads=[{"name": "b", "mw": 1}], profiles=profiles), "rtp"
    )
    rtpdesk.export(result, tmp_path / "a.csv")
    assert [line[11:16] for line in (tmp_path / "a.csv").read_text().splitlines()[2:4]] == ["01:00", "03:00"]


def test_damage_is_refused_or_harmless(tmp_path):
    before, rng, refused = rtpdesk.load("example:smith"), random.Random(3), 0
    rtpdesk.save(before, path := tmp_path / "a.xlsx")
    whole = path.read_bytes()
    for _ in range(100):
        at = rng.randrange(len(whole))
        path.write_bytes(whole[:at] + rng.randbytes(1) + whole[at + 1 :])
        try:
            assert rtpdesk.load(path) == before
        except rtpdesk.InputError:
            refused += 1
    assert refused > 30


def test_a_stray_cell_far_away_is_refused_at_once(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        (sheet := book.add_worksheet("units")).write(0, 0, "name")
        sheet.write(1_000_000, 16_000, 1)
    with pytest.raises(rtpdesk.InputError, match="the limit is 20,000,000"):
        rtpdesk.load(tmp_path / "a.xlsx")


@pytest.mark.parametrize("limit", ["MOST_FILE_BYTES", "MOST_UNPACKED_BYTES", "MOST_NAMED_ROWS", "MOST_VALUES"])
def test_each_limit_refuses(tmp_path, monkeypatch, limit):
    rtpdesk.convert("example:smith", tmp_path / "a.xlsx")
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(rtpdesk.InputError, match="the limit is"):
        rtpdesk.load(tmp_path / "a.xlsx")
