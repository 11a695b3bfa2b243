import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import BadInput
from design import specs
from design.engine import check_mark, parse_mark

EXAMPLES = Path(__file__).parents[3] / "examples" / "marks"


def changed(path, value, name="bulb-tee"):
    data = table = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    *parents, last = (
        int(key) - 1 if key.isdigit() else key for key in path.replace("[", ".").replace("]", "").split(".")
    )
    for key in parents:
        table = table.setdefault(key, {}) if isinstance(table, dict) else table[key]
    if value is None:
        table.pop(last, None)
    else:
        table[last] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("rows[10].end_height", "80 in", "outside the concrete"),
        ("rows[1].height", "0.1 in", "outside the concrete"),
        ("rows[5].count", 20, "no room"),
        ("rows[1].count", 0, "from 1 to 100"),
        ("rows[1].count", 2.5, "whole number"),
        ("rows[1].debond", "61 ft", "midspan"),
        ("rows[5].debond", "5 ft", "straight"),
        ("rows[1].temporary", True, "in the top"),
        ("rows[5].lateral", ["0 in"], "one position for each"),
        ("rows[5].lateral", ["0 in", "0.1 in"], "one place"),
        ("harp_point", "61 ft", "past midspan"),
        ("harp_point", None, "required"),
        ("baering", "6 in", "Did you mean bearing"),
        ("section", "BT-74", "BT-72"),
        ("length", 121, "needs a unit"),
        ("mark", " ", "required"),
        ("strand", None, "required"),
        ("concrete.release_strength", "5800 ksi", "at most 20,000 psi"),
        ("concrete.release_strength", "5.8 psi", "at least 1,000 psi"),
        ("concrete.release_strength", "7 ksi", "design strength"),
        ("strand.size", "0.7 in", "not a strand size"),
        ("strand.grade", 300, "not a grade"),
        ("strand.jacking_stress", "190 ksi", "less than"),
        ("storage.humidity", 0.7, "at least 5"),
        ("lifting.overhang", "61 ft", "tip"),
        ("lifting.prestress", "5000 kip", "break"),
        ("hauling.superelevation", 6, "30%"),
        ("handling.points", ["10 ft", "20 ft", "100 ft"], "centred"),
    ],
)
def test_a_mistake_names_its_key(path, value, words):
    with pytest.raises(BadInput, match=words) as caught:
        parse_mark(changed(path, value))
    assert caught.value.field == path


def test_a_harped_strand_must_stay_inside_along_its_whole_path():
    with pytest.raises(BadInput, match="outside") as caught:
        parse_mark(changed("rows[10].lateral", ["-1 in", "5 in"]))
    assert caught.value.field == "rows[10].lateral[2]"


def test_the_profile_is_optional_and_is_not_looked_up():
    assert parse_mark(changed("spec", None)).spec == specs.DEFAULT
    assert parse_mark(changed("spec", "our-own")).spec == "our-own"


@pytest.mark.parametrize(
    ("size", "grade", "area"),
    [('1/2"', 270, 0.153), ("13 mm", 1860, 0.153), ("15.2 mm", "1860 MPa", 0.217), ("1/2 in Special", "270", 0.167),
     ("3/8 in", "250 ksi", 0.080)],
)  # fmt: skip
def test_strand_sizes_as_people_write_them(size, grade, area):
    assert parse_mark(changed("strand", {"size": size, "grade": grade, "stress": "180 ksi"})).strand.area == area


KEYS = ["mark", "section", "length", "harp_point", "bearing", "rows", "rows[1].count", "rows[2].height", "strand",
        "rows[3].debond", "rows[4].end_height", "rows[4].lateral", "point_loads", "strand.grade", "strand.size",
        "storage.dunnage", "lifting.overhang", "lifting.roll_axis_height", "hauling.overhang", "hauling.impact",
        "hauling.soffit_height", "handling.points"]  # fmt: skip
LENGTHS = st.builds("{} {}".format, st.integers(-2, 130), st.sampled_from(["in", "ft", "mm"]))
ANYTHING = st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=6) | st.just({})


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.sampled_from(KEYS), LENGTHS | ANYTHING | st.lists(LENGTHS, max_size=4))
def test_any_value_is_either_checked_or_refused_by_name(path, value):
    try:
        mark = parse_mark(changed(path, value))
    except BadInput as error:
        assert error.field
    else:
        result = check_mark(mark, specs.load(mark.spec))
        assert json.dumps(result.as_json(), allow_nan=False) and result.working()
