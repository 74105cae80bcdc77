"""Tables as people save them."""

import pytest

import rtpdesk
from tests.helpers import project

WANTED = project(units={"name": ["Süd", "peak"], "capacity_mw": [1200.5, 80], "energy_cost": [20, 95.5]})


def load(folder, content, name="units.csv", **options):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return rtpdesk.load(folder, **options)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "name,capacity_mw,energy_cost\nSüd,1200.5,20\npeak,80,95.5\n",
        "Fleet\r\n\r\nName;Capacity MW;Energy Cost\r\nSüd;1.200,5;20\r\n\r\npeak;80;95,5\r\n\r\nSource: ours\r\n",
        'NAME\t"Capacity, MW"\tEnergy cost, $/MWh\t\r Süd \t1,200.5\t$20\t\rpeak\t80\t$95.50\t\rTotal\t1280.5\t\t',
        "sep=|\nUnit|Capacity (kW)|Energy cost [$/kWh]\nSüd|1 200 500|0.02\npeak|80000|0.0955",
        "name,capacity_kw,energy_cost\n,,ct/kWh\nSüd,1200500,2\n# retired below\npeak,80 MW,9.55\n",
    ],
)
def test_every_form_reads_the_same(tmp_path, text, encoding):
    assert load(tmp_path, text.encode(encoding)) == WANTED


def test_percentages(tmp_path):
    assert load(tmp_path, "name,outage_rate\na,5%\n")["units"]["outage_rate"] == (0.05,)
    assert load(tmp_path, "name,Outage rate (%)\na,7\nb,5%\n")["units"]["outage_rate"] == (0.07, 0.05)
    assert load(tmp_path, "name,capacity_mw\na,5%\n")["units"]["capacity_mw"] == ("5%",)


@pytest.mark.parametrize(("written", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)])
def test_a_number_with_two_readings_is_not_guessed(tmp_path, written, point, comma):
    text = f"name;capacity_mw\na;{written}\n"
    with pytest.raises(rtpdesk.InputError, match=f"{written}.*--decimal"):
        load(tmp_path, text)
    assert [load(tmp_path, text, decimal=mark)["units"]["capacity_mw"][0] for mark in ("point", "comma")] == [
        point,
        comma,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,capacity_mw\na,1,5\n", "row 2: there are more values than headings"),
        ("name,capacity_mw,Capacity\na,1,2\n", "both mean capacity_mw"),
        ("name,Capacity (kWh)\na,1\n", "kWh cannot be turned into MW"),
        ('name,capacity_mw\n"a,1\nb,2\n', "never closed"),
        ("a,1\nb,2\n", "no row of headings"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x01abcdefghijklmnop", "not a text file"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(rtpdesk.InputError, match=message):
        load(tmp_path, text)


def test_profiles_are_found_in_any_case_and_unit(tmp_path):
    (tmp_path / "Profiles.csv").write_text("Day,Period,Town Use (kW)\na,1,1500\n")
    loaded = load(tmp_path, "name,mw\ntown,town_use\n", "loads.csv")
    assert loaded["profiles"][loaded["loads"]["mw"][0]] == (1.5,)


def test_a_misnamed_file_is_reported(tmp_path):
    (tmp_path / "lods.csv").write_text("name,mw\ntown,1\n")
    with pytest.warns(UserWarning, match='Did you mean "loads"'):
        load(tmp_path, "name\na\n")
