import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import rtpdesk
from rtpdesk import system
from rtpdesk.cli import launch, main
from tests.helpers import project

ROOT = Path(__file__).parent.parent


def test_json_has_the_promised_form(capsys):
    assert main(["run", "example:smith", "rtp", "--set", "method=mip", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert list(printed) == ["study", "status", "summary", "tables", "checks", "warnings"]
    assert printed["summary"]["total_cost"] == pytest.approx(771.525)
    assert printed["tables"]["prices"]["period"] == [1, 2, 3, 4, 5, 6]


def test_convert_then_run_and_write(tmp_path, capsys):
    assert main(["convert", "example:smith", str(tmp_path / "a.rtpdesk")]) == 0
    assert main(["run", str(tmp_path / "a.rtpdesk"), "rtp", "--out", str(tmp_path / "out")]) == 0
    assert "$759.05" in capsys.readouterr().out
    assert (tmp_path / "out" / "prices.csv").read_text().splitlines()[1].startswith("typical,1,0.01")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nowhere", "rtp"], 'no file or folder "nowhere"'),
        (["run", "example:smit", "rtp"], 'Did you mean "smith"?'),
        (["run", "example:smith", "rpt"], 'no study "rpt"'),
        (["run", "example:smith", "rtp", "--set", "method"], "KEY=VALUE"),
        (["run", "example:smith", "rtp", "--set", "method=best"], "one of lp, mip, greedy"),
        (["run", "example:smith", "rtp", "--set", "days=Monday"], '"Monday"'),
        (["convert", "example:smith", "a.doc"], "End the name in"),
    ],
)
def test_bad_input_exits_with_2(capsys, arguments, message):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_no_solution_exits_with_3(tmp_path, capsys):
    tables = {"units": [{"name": "a", "capacity_mw": 200}], "loads": [{"name": "b", "mw": "use"}]}
    rtpdesk.save(project(**tables, profiles={"day": ["hot", "hot"], "use": [150, 312]}), tmp_path)
    assert main(["run", str(tmp_path), "rtp"]) == 3
    assert '112 MW short on day "hot", period 2' in capsys.readouterr().err


def test_with_no_display_an_example_is_printed(monkeypatch, capsys):
    monkeypatch.setattr(launch, "has_display", lambda: False)
    assert main(["example:smith"]) == 0
    printed = capsys.readouterr()
    assert "no display" in printed.err
    assert "$759.05" in printed.out


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems' wheels hold all that Qt needs.")
def test_a_missing_library_is_named_with_its_package(monkeypatch, capsys):
    monkeypatch.setitem(system.QT_LIBRARIES, "libabsent.so.9", "libabsent9")
    assert main([]) == 2
    assert "apt-get install libabsent9" in capsys.readouterr().err


def test_the_wheel_runs_outside_the_checkout_without_qt(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    script = (
        "import rtpdesk as r, sys; print(r.run('example:smith', 'rtp').status, 'PySide6' in sys.modules, r.__file__)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=os.environ | {"PYTHONPATH": "site"}, text=True
    )
    assert printed.startswith(f"optimal False {tmp_path}")
