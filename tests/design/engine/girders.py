"""Made-up girders, for properties that must hold for any."""

from hypothesis import settings
from hypothesis import strategies as st

from design import specs
from design.engine import check_mark, standard_section

quick = settings(derandomize=True, max_examples=40, deadline=None)


@st.composite
def girders(draw):
    name = draw(st.sampled_from(["AASHTO-III", "AASHTO-IV", "AASHTO-VI", "BT-54", "BT-72", "DBT-53-72", "BII-48"]))
    depth = standard_section(name).depth
    feet = round(depth * draw(st.integers(14, 23)) / 12)
    rows = [{"count": 2 * draw(st.integers(2, 5)), "height": f"{y} in"} for y in (2, 4)]
    harped = range(draw(st.integers(0, 3)))
    rows += [{"count": 2, "height": f"{6 + 2 * n} in", "end_height": f"{depth - 10 + 2 * n} in"} for n in harped]
    if draw(st.booleans()):
        rows.append({"count": 2, "height": f"{depth - 2} in", "temporary": True})
    overhangs = {key: f"{draw(st.integers(1, feet // 7))} ft" for key in ("overhang", "right_overhang")}
    return {
        "mark": "G",
        "spec": draw(st.sampled_from(specs.names())),
        "section": name,
        "length": f"{feet} ft",
        "harp_point": f"{feet * 3 // 8} ft",
        "rows": rows,
        "concrete": {"release_strength": "6 ksi", "design_strength": "8 ksi", "unit_weight": "150 pcf"},
        "strand": {"size": draw(st.sampled_from(["0.5 in", "0.6 in"])), "stress": "202.5 ksi"},
        "reinforcement": {"bonded_area": f"{draw(st.integers(0, 4))} in2"},
        "storage": {"age": "40 d"},
        "lifting": overhangs | {"cable_angle": draw(st.sampled_from(["90 deg", "60 deg"])), "impact": 0.1},
        "hauling": overhangs | {"speed": "10 mph", "turn_radius": "200 ft"},
    }


def checked(mark):
    return check_mark(mark, specs.load(mark.spec))
