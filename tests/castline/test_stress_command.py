import json
from pathlib import Path

import pytest
from pytest import approx

from castline.cli import main
from tests.helpers import pdf_text

EXAMPLES = Path(__file__).parents[2] / "examples" / "sheets"


@pytest.fixture
def stress(tmp_path, capsys):
    def run(old="", new="", *, example="cold_morning", options=("--json",), encoding="utf-8"):
        text = (EXAMPLES / f"{example}.toml").read_text(encoding="utf-8")
        assert old in text
        path = tmp_path / "sheet.toml"
        path.write_text(text.replace(old, new), encoding=encoding)
        status = main(["stress", str(path), *options])
        out, error = capsys.readouterr()
        return status, error or (json.loads(out) if "--json" in options else out)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_cold_morning(stress, encoding):
    # k = 6184.5/4560 = 1.35625; thermal = 43.9 · 0.03 · 0.8; overpull = 0.375 · (1 + 23/48) = 0.554688 in.
    status, found = stress(encoding=encoding)
    assert (status, found["ok"]) == (0, True)
    keys = "basic_elongation", "thermal_force", "jack_force", "gross_elongation", "net_elongation"
    assert [found[key] for key in keys] == approx([29.4194, 1.0536, 45.7059, 30.8915, 30.5165], abs=2e-4)


def test_gang_with_a_bridle_in_si(stress):
    # 1/k = 90000/27440 + 10000/29400 = 3.620019 mm/kN. Gross = 170/k + 3 + (3 + 3 + 4 + 5 + 12).
    _, found = stress(example="gang_with_bridle_si")
    assert found["jack_force"] * 4.448222 == approx(190 + 3 / 3.620019, abs=1e-3)
    assert found["gross_elongation"] * 25.4 == approx(645.403, abs=1e-3)
    assert found["net_elongation"] * 25.4 == approx(642.403, abs=1e-3)


def test_harped_after_and_before(stress):
    # Each leg is √(480² + 31²) = 481 in long, so four add 4 in. k = 4360.5/3000 = 1.4535.
    assert stress(example="harped_after_pulling")[1]["jack_force"] == approx(31 + 1.4535 * (0.375 - 4))
    _, found = stress("deflect_after", "deflect_before", example="harped_after_pulling")
    assert found["jack_force"] == approx(31 + 4360.5 / 3004 * 0.375)
    assert found["dead_end_force"] == approx(found["jack_force"] * 0.97453, rel=1e-4)  # exp(−0.05 · 8 · 0.064494)


def test_deflection_that_leaves_nothing_to_pull_fails(stress):
    assert stress("31 in", "75 in", example="harped_after_pulling")[0] == 1


def test_over_the_limit_fails_and_is_not_clipped(stress):
    status, found = stress("aashto-lrfd", "adot")
    assert (status, found["jack_force"]) == (1, approx(45.7059, abs=1e-4))
    assert found["checks"][0]["limit"] == approx(0.75 * 270 * 0.217)


def test_only_the_jack_force_decides(stress):
    status, found = stress('"4 kip"', '"1 kip"')
    assert status == 0
    assert [check["id"] for check in found["advisories"] if check["status"] == "fail"] == ["stressing.initial_force"]


@pytest.mark.parametrize("grade", ["250", '"250 ksi"', '"Grade 250"', "1724"])
def test_grades(stress, grade):
    _, found = stress("count = 24", f"count = 24\ngrade = {grade}")
    assert found["checks"][0]["limit"] == approx(0.8 * 250 * 0.217, rel=1e-3)


def test_a_seating_left_out_is_mentioned(stress):
    assert stress('live_end_seating = "3/8 in"')[1]["instructions"] == [
        "Not given, so taken as zero: live_end_seating."
    ]


def test_words_as_people_type_them(stress):
    assert stress('"abutment"', '"Self stressing"')[1]["thermal_force"] == 0
    assert stress("0.8", '"80 %"')[1]["thermal_force"] == approx(1.0536)


def test_report(stress):
    assert "30 7/8 in" in stress(options=())[1]
    assert "203.3 kN" in stress(options=("--units", "SI"))[1]


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("shortening", "shortning", "bed.shortning"),
        ('"380 ft"', "380", "bed.length"),
        ('"380 ft"', '"380 kip"', "bed.length"),
        ('"abutment"', '"long"', "bed.kind"),
        ("count = 24", "count = 0", "strand.count"),
        ("count = 24", "count = 2.5", "strand.count"),
        ("28500 ksi", "28500 psi", "strand.modulus"),
        ('"4 kip"', '"44 kip"', "tensioning.initial_force"),
        ('"1/8 in"', '"-1/8 in"', "tensioning.dead_end_seating"),
        ("0.8", "80", "temperature.bed_in_use"),
        ("0.8", "nan", "temperature.bed_in_use"),
        ("aashto-lrfd", "mars", "spec"),
        ("[bed]", 'deflect_after = [{count = 9, run = "50 ft", rise = "9 in"}]\n[bed]', "deflect_after"),
        ("[bed]", "[bed", "line 4"),
    ],
)
def test_bad_input_names_its_key(stress, old, new, named):
    status, message = stress(old, new)
    assert status == 2 and named in message


def test_the_report_is_written_as_a_pdf_but_never_over_its_input(tmp_path):
    sheet = tmp_path / "sheet.toml"
    sheet.write_bytes((EXAMPLES / "cold_morning.toml").read_bytes())
    assert main(["stress", str(sheet), "--pdf", str(sheet)]) == 2
    assert main(["stress", str(sheet), "--pdf", str(tmp_path / "sheet.pdf")]) == 0
    text = pdf_text((tmp_path / "sheet.pdf").read_bytes())
    assert "Stressing calculation: pass" in text and "Overpull for live-end seating" in text
