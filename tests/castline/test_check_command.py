import json
import subprocess
import sys
from pathlib import Path

import pytest

from castline.cli import main
from tests.helpers import pdf_text

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples" / "marks").glob("*.toml"))
GIRDER = ROOT / "examples" / "marks" / "bulb-tee.toml"


def edited(tmp_path, old, new, encoding="utf-8"):
    path = tmp_path / "mark.toml"
    path.write_text(GIRDER.read_text(encoding="utf-8").replace(old, new), encoding=encoding)
    return str(path)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_passes(path, capsys):
    assert main(["check", str(path)]) == 0
    assert capsys.readouterr().out.endswith("PASS: every check.\n")
    assert main(["check", str(path), "--json"]) == 0
    assert {check["status"] for check in json.loads(capsys.readouterr().out)["checks"]} == {"pass"}


def test_the_report_can_be_in_si_and_says_what_was_not_checked(capsys):
    main(["check", str(GIRDER.with_name("box-beam.toml")), "--units", "si"])
    report = capsys.readouterr().out
    assert "29.261 m" in report and "at most 16.55 MPa" in report
    assert "no table for it: storage, lifting, hauling" in report


def test_a_failed_check_exits_with_one(tmp_path, capsys):
    assert main(["check", edited(tmp_path, "5,800 psi", "5,000 psi", "utf-16")]) == 1
    assert "FAIL    Compression at release" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [("pci-bdm", "texas", "spec:"), ('"70 in"', '"80 in"', "rows[10].end_height"), ('mark = "G1"', "mark", "line 3")],
)
def test_bad_input_exits_with_two_and_names_the_cause(tmp_path, capsys, old, new, named):
    assert main(["check", edited(tmp_path, old, new)]) == 2
    output = capsys.readouterr()
    assert named in output.err and not output.out


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_has_a_report_in_si(path, tmp_path):
    assert main(["check", str(path), "--units", "si", "--pdf", str(tmp_path / "report.pdf")]) == 0
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_the_pdf_gives_the_verdict_and_the_exit_status_stays(tmp_path, capsys):
    report = tmp_path / "report.pdf"
    assert main(["check", edited(tmp_path, "5,800 psi", "5,000 psi"), "--pdf", str(report), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["ok"] is False
    text = pdf_text(report.read_bytes())
    assert "FAIL: " in text and "at most 3.000 ksi" in text


@pytest.mark.parametrize(
    ("place", "named"), [("no/report.pdf", "No such"), (".", "folder"), ("mark.toml", "overwrite")]
)
def test_a_pdf_that_cannot_be_written_is_bad_input(tmp_path, capsys, place, named):
    assert main(["check", edited(tmp_path, "", ""), "--pdf", str(tmp_path / place)]) == 2
    assert named in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["mark.toml"]


def test_the_search_and_another_specification_are_options(capsys):
    main(["check", str(GIRDER.with_name("long-girder.toml")), "--search"])
    assert "No truck supports pass." in capsys.readouterr().out
    main(["check", str(GIRDER), "--search", "--json", "--spec", "adot"])
    result = json.loads(capsys.readouterr().out)
    assert result["spec"]["name"] == "adot" and result["search"]["lifting"]["positions"]


def test_it_loads_none_of_the_slow_libraries():
    script = (
        "import sys; from castline.cli import main; main(['check', sys.argv[1]]);"
        "print({'django', 'pint', 'scipy', 'pandas', 'reportlab'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, GIRDER], capture_output=True, check=True, cwd=ROOT)
    assert done.stdout.splitlines()[-1] == b"set()"
