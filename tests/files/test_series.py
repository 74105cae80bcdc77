import datetime as dt
import json
import random
from zoneinfo import ZoneInfo

import numpy as np
import pytest
import xlsxwriter

from rtpdesk.cli import main

HOUR = dt.timedelta(hours=1)


@pytest.fixture
def profile(tmp_path, capsys):
    def read(lines, *flags, column="load", name="a.xls"):
        if lines:
            (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        status = main(["profile", str(tmp_path / name), "--column", column, "--json", *flags])
        printed = capsys.readouterr()
        return (json.loads(printed.out) if status == 0 else status), printed.err

    return read


def hour_ending(start, step):
    minutes = start.hour * 60 + start.minute + step
    return f"{start:%m/%d/%Y} {minutes // 60:02}:{minutes % 60:02}"


def settlement_period(start, step):
    elapsed = start.timestamp() - start.replace(hour=0, minute=0, fold=0).timestamp()
    return f"{start:%d-%b-%y};{round(elapsed) // 60 // step + 1}"


FORMS = {
    "time": lambda start, step: start.isoformat(),
    "Zeit": lambda start, step: f"{start:%d.%m.%Y %H:%M} - {start + dt.timedelta(minutes=step):%d.%m.%Y %H:%M}",
    "Datetime": lambda start, step: f"{start.month}/{start.day}/{start:%Y %I:%M:%S %p %Z}",
    "Hour Ending": hour_ending,
    "Date;Period": settlement_period,
    "Fecha;Hora": lambda start, step: f"{start:%d/%m/%Y;%H:%M}",
    "Date;Heures": lambda start, step: f"{start:%Y%m%d;%H:%M}-{start + dt.timedelta(minutes=step):%H:%M}",
}


@pytest.mark.parametrize("step", [15, 60])
@pytest.mark.parametrize("heading", FORMS)
@pytest.mark.parametrize(
    ("zone", "first"),
    [
        ("Europe/Berlin", "2024-03-28"),
        ("Europe/London", "2023-10-26"),
        ("America/Chicago", "2022-11-04"),
        ("America/Chicago", "2020-02-27"),
    ],
)
def test_every_form_keeps_all_the_energy(profile, zone, first, heading, step):
    midnight = dt.datetime.fromisoformat(first).replace(tzinfo=ZoneInfo(zone))
    hours = round((midnight + dt.timedelta(days=15)).timestamp() - midnight.timestamp()) // 3600
    mw = np.random.default_rng(step).integers(100, 900, (hours, 60 // step))
    starts = [
        dt.datetime.fromtimestamp(midnight.timestamp() + 60 * step * at, midnight.tzinfo) for at in range(mw.size)
    ]
    lines = [f"{FORMS[heading](start, step)};{value}" for start, value in zip(starts, mw.ravel(), strict=True)]
    found, _ = profile(["A made-up operator", "", f"{heading};load", *lines])
    assert found == pytest.approx(
        {
            "hours": hours,
            "energy_mwh": mw.mean(axis=1).sum(),
            "peak_mw": mw.mean(axis=1).max(),
            "gap_hours": 0,
            "duplicates": 0,
        }
    )


def test_energy_in_each_step_becomes_power(profile):
    lines = ["time,Use [kWh]", "2024-01-01 00:00,500", "2024-01-01 00:30,1500"]
    assert profile(lines, column="Use [kWh]")[0]["peak_mw"] == 2
    assert profile(lines, "--unit", "MW", column="Use [kWh]")[0]["peak_mw"] == 1000


def test_gaps_and_duplicates_are_reported_and_filled_only_on_request(profile):
    lines = [
        "time,load",
        *(f"2024-05-01 {hour:02}:00,{mw}" for hour, mw in ((0, 10), (1, 20), (1, 99), (2, "n/e"), (4, 50), (5, 60))),
    ]
    found, said = profile(lines)
    assert (found["hours"], found["energy_mwh"], found["gap_hours"], found["duplicates"]) == (4, 140, 2, 1)
    assert "2024-05-01 02:00" in said
    assert "row 4" in said
    assert profile(lines, "--fill")[0]["energy_mwh"] == 210


def test_a_long_file_needs_its_zone_chosen(profile):
    lines = [
        "time,zone,load",
        *(f"2024-05-01 0{hour}:00,{zone},{hour + mw}" for hour in range(5) for zone, mw in (("N", 10), ("S", 90))),
    ]
    assert '--where "zone=N"' in profile(lines)[1]
    assert profile(lines, "--where", "zone=S")[0]["peak_mw"] == 94


def test_a_date_with_two_readings_is_not_guessed(profile):
    lines = ["time,load", "03/04/2025 00:00,1", "03/04/2025 01:00,2"]
    assert "--dates" in profile(lines)[1]
    assert profile(lines, "--dates", "day-first")[0]["hours"] == 2


def test_a_workbooks_own_dates(profile, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "b.xlsx", {"default_date_format": "d/m/yy h:mm"}) as book:
        book.add_worksheet("Notes").write(0, 0, "Made up")
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["When", "load"])
        for at in range(48):
            sheet.write_row(at + 1, 0, [dt.datetime(2024, 2, 28) + at * HOUR, 5])
    assert profile([], name="b.xlsx")[0]["energy_mwh"] == 240


def test_damage_never_ends_in_a_traceback(profile):
    rng, statuses = random.Random(2), set()
    whole = "time,zone,load\n" + "".join(f"2024-03-31 {hour:02}:00+01:00,N,{hour}.5\n" for hour in range(8))
    for _ in range(300):
        at = rng.randrange(len(whole))
        found, _ = profile([whole[:at] + rng.choice('09,;:-"\n x') + whole[at + rng.randrange(4) :]])
        statuses.add(found if found == 2 else 0)
    assert statuses == {0, 2}
