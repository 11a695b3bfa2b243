import json
import subprocess
import sys
from pathlib import Path

import pytest

from castline.cli import main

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


def test_it_loads_none_of_the_slow_libraries():
    script = (
        "import sys; from castline.cli import main; main(['check', sys.argv[1]]);"
        "print({'django', 'pint', 'scipy', 'pandas'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, GIRDER], capture_output=True, check=True, cwd=ROOT)
    assert done.stdout.splitlines()[-1] == b"set()"
