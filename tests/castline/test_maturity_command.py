import json
from pathlib import Path

import pytest

from castline.cli import main
from design import specs
from tests.helpers import pdf_text

EXAMPLE = Path(__file__).parents[2] / "examples" / "logs" / "steam_cure.csv"
OPEN = "Time,TC1\n03/04/2026 05:00,50\n03/04/2026 06:00,86\n03/04/2026 07:00,122\n"
ANSWERS = ["--unit", "degF", "--date-order", "DMY"]


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(OPEN)
    return str(path)


def test_json(log, capsys):
    assert main(["maturity", log, "--json", "--timezone", "America/Chicago", *ANSWERS]) == 0
    result = json.loads(capsys.readouterr().out)
    expected = {"name": "TC1", "readings": 3, "first": "2026-04-03T05:00:00", "hours": 2, "min": 10, "max": 50}
    assert result["channels"][0].items() >= (expected | {"temperature_time_factor": 60}).items()
    assert "ok" not in result


def test_a_failed_check_exits_1(log, capsys):
    assert main(["maturity", log, "--json", "--spec", "wsdot", *ANSWERS]) == 1
    result = json.loads(capsys.readouterr().out)
    failed = [check["id"] for check in result["checks"] if check["status"] == "fail"]
    assert (result["ok"], failed) == (False, ["cure.preset_max", "cure.rise", "cure.lowest"])


@pytest.mark.parametrize("spec", specs.names())
def test_the_example_passes_every_specification(spec, capsys):
    assert main(["maturity", str(EXAMPLE), "--spec", spec]) == 0
    report = capsys.readouterr().out
    assert "Dead end (°F): concrete, governs" in report
    assert report.endswith("Result: PASS\n")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (ANSWERS[:2], "--date-order"),
        (ANSWERS[2:], "--unit"),
        ([*ANSWERS, "--timezone", "America"], "--timezone"),
        ([*ANSWERS, "--spec", "nowhere"], "--spec"),
    ],
)
def test_bad_input_exits_2_and_names_the_option(log, options, named, capsys):
    assert main(["maturity", log, *options]) == 2
    assert named in capsys.readouterr().err


def test_a_pdf_holds_the_result_and_never_replaces_the_log(log, tmp_path):
    report = tmp_path / "cure.pdf"
    assert main(["maturity", log, "--spec", "wsdot", "--pdf", str(report), *ANSWERS]) == 1
    text = pdf_text(report.read_bytes())
    assert [words for words in ("60 °C·h", "122.0 °F", "Fastest rise in an hour", "Fail") if words not in text] == []
    assert (main(["maturity", log, "--pdf", log, *ANSWERS]), Path(log).read_text()) == (2, OPEN)
