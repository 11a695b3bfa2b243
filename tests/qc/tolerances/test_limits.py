"""Every tolerance just inside, on and just outside each limit, typed in inches and in millimetres.

The limits are worked by hand from the specifications, and owe nothing to the profiles' files.
"""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from core.checks import Status
from core.units import Measure, System, parse
from design import engine, specs
from qc.camber import checks as camber
from qc.camber import erection
from qc.camber.forecast import Prediction
from qc.camber.models import CamberReading
from qc.tolerances import calc
from qc.tolerances.checks import defect_check
from qc.tolerances.models import Defect

RELEASED = datetime(2026, 3, 18, tzinfo=UTC)


def mark(family, feet=100):
    design = engine.parse_mark(
        {
            "mark": "A",
            "section": "BT-72",
            "length": f"{feet} ft",
            "harp_point": f"{0.4 * feet} ft",
            "rows": [{"count": 12, "height": "2 in"}, {"count": 2, "height": "6 in", "end_height": "60 in"}],
            "concrete": {"release_strength": "5 ksi", "design_strength": "6 ksi", "unit_weight": "150 pcf"},
            "strand": {"size": "0.5 in", "stress": "202.5 ksi"},
            "lifting": {"overhang": "3 ft"},
        }
    )
    # One shape for all, so that the nominal sizes are the same in every family.
    return replace(design, section=replace(design.section, family=engine.Family(family)))


def piece(spec, family, feet=100):
    job = SimpleNamespace(profile=specs.load(spec), system=System.US)
    return SimpleNamespace(pk=1, design=mark(family, feet), job=job, cast=SimpleNamespace(released_at=RELEASED))


def probe(judge, low, high, step=0.001):
    """`judge` takes a value, and gives its check."""
    cases = [] if high is None else [(high - step, True), (high, True), (high + step, False)]
    cases += [] if low is None else [(low + step, True), (low, True), (low - step, False)]
    for inches, passes in cases:
        for typed, system in ((f"{inches:.12f}", System.US), (f"{inches * 25.4:.12f}", System.SI)):
            status = judge(parse(typed, Measure.LENGTH, system)).status
            assert status == (Status.PASS if passes else Status.FAIL), (typed, system)


NOMINAL = {"length": 1200, "depth": 72, "top_width": 42, "bottom_width": 26, "web": 6, "bottom_row": 2, "top_row": 60}
NOMINAL |= {"harp_live": 480, "harp_dead": 480, "lift_live": 36, "lift_dead": 36}


def usual(length, width, depth, web, strand=1 / 4, harp=20):
    """Each is (under, over), or one number for both. An under of None is an offset with no sign."""
    found = {"length": length, "top_width": width, "bottom_width": width, "depth": depth, "web": web}
    found |= {"bottom_row": strand, "top_row": strand, "strand": (None, strand), "harp_live": harp, "harp_dead": harp}
    return {name: limit for name, limit in (found | {"lift_live": 6, "lift_dead": 6}).items() if limit}


FLANGE = (1 / 4, 3 / 8)
WASHINGTON = usual(1, FLANGE, 1 / 4, FLANGE, harp=18) | {
    "flange": (1 / 8, 1 / 4),
    "recess": 1 / 4,
    "end_skew": (None, 1 / 2),
    "end_plumb": (None, 6 / 8),
    "bearing_plane": (None, 1 / 16),
    "stirrup_spacing": 1,
    "stirrup_projection": 3 / 4,
    "cover": (1 / 8, 3 / 8),
    "joint": (None, 1 / 4),
    "inserts": (None, 1 / 2),
    "lift_live": 3,
    "lift_dead": 3,
    "lift_across": (None, 1),
    "plates_along": (None, 1 / 2),
    "plates_height": (None, 1 / 8),
}
LIMITS = {
    ("aashto-lrfd", "girder"): usual(1, FLANGE, (1 / 4, 1 / 2), FLANGE),
    ("aashto-lrfd", "box"): usual(3 / 4, 1 / 4, 1 / 4, 3 / 8),
    ("aashto-lrfd", "double-tee"): {k: v for k, v in usual(1, 1 / 4, 1 / 4, 1 / 8).items() if k != "bottom_width"},
    ("aashto-lrfd", "pile"): usual(1, 3 / 8, 3 / 8, None, harp=None),
    ("aashto-lrfd", "panel"): usual(1 / 4, 1 / 4, (1 / 8, 1 / 4), None, strand=1 / 8, harp=None),
    ("wsdot", "girder"): WASHINGTON,
}


@pytest.mark.parametrize(("spec", "family"), LIMITS)
def test_every_dimension(spec, family):
    design, profile = mark(family), specs.load(spec)
    found = [*calc.pre_pour(design, profile), *calc.post_pour(design, profile)]
    assert {one.name for one in found} == LIMITS[spec, family].keys()
    for one in found:
        limit, nominal = LIMITS[spec, family][one.name], NOMINAL.get(one.name, 0)
        under, over = limit if isinstance(limit, tuple) else (limit, limit)
        probe(lambda value, one=one: one.check(value, System.US), under and nominal - under, nominal + over)
        assert one.check(None, System.US).status == Status.MISSING
        assert one.clause.startswith("WSDOT") == (spec == "wsdot")


def reading(of, days, **found):
    taken = CamberReading(**{"measured_at": RELEASED + timedelta(days=days), "camber": 0, "sweep": 0, **found})
    return {one.id: one for one in camber.reading_checks(SimpleNamespace(**vars(taken), piece=of))}


@pytest.mark.parametrize(
    ("spec", "family", "feet", "days", "sweep", "off"),
    [
        ("aashto-lrfd", "girder", 30, 1, 3 / 8, 3 / 8),
        ("aashto-lrfd", "girder", 80, 1, 1, 1 / 2),
        ("aashto-lrfd", "girder", 100, 30, 1.25, 1),
        ("aashto-lrfd", "box", 30, 1, 1 / 4, 3 / 8),
        ("aashto-lrfd", "box", 60, 1, 3 / 8, 1 / 2),
        ("aashto-lrfd", "box", 61, 1, 1 / 2, 1 / 2),
        ("aashto-lrfd", "double-tee", 20, 1, 1 / 4, 1 / 2),
        ("aashto-lrfd", "double-tee", 50, 1, 3 / 8, 3 / 4),
        ("aashto-lrfd", "double-tee", 70, 1, 1 / 2, 3 / 4),
        ("aashto-lrfd", "pile", 60, 1, 3 / 4, None),
        ("aashto-lrfd", "panel", 20, 1, 1 / 8, None),
        ("wsdot", "girder", 100, 3, 1.25, 1),
        ("wsdot", "girder", 100, 4, 2.5, 1),
    ],
)
def test_sweep_and_camber(spec, family, feet, days, sweep, off):
    of = piece(spec, family, feet)
    probe(lambda value: reading(of, days, sweep=value)["sweep"], None, sweep)
    if off is None:
        assert "camber" not in reading(of, days)
        return
    design = engine.predicted_camber(of.design, of.job.profile, 24 * days)
    probe(lambda value: reading(of, days, camber=value)["camber"], design - off, design + off)


def seat(of, learned):
    forecast = SimpleNamespace(piece=of, cast=SimpleNamespace(spec=of.job.profile))
    return erection.Seat(forecast, None, 0, Prediction(2, 2, learned, 0), [])


@pytest.mark.parametrize(
    ("spec", "family", "feet", "own_deck", "limit"),
    [
        ("aashto-lrfd", "girder", 100, False, 1.25),
        ("aashto-lrfd", "box", 20, False, 1 / 2),
        ("aashto-lrfd", "box", 100, False, 3 / 4),
        ("aashto-lrfd", "double-tee", 20, True, 1 / 2),
        ("aashto-lrfd", "double-tee", 60, True, 3 / 4),
        ("wsdot", "girder", 100, False, 1.25),
        ("wsdot", "girder", 100, True, 1 / 4),
    ],
)
def test_neighbours(spec, family, feet, own_deck, limit):
    of = piece(spec, family, feet)
    span = SimpleNamespace(job=of.job, own_deck=own_deck, plan_camber=2)
    probe(lambda value: erection._gap(seat(of, 2), seat(of, value), span).check, 2 - limit, 2 + limit)


@pytest.mark.parametrize(("feet", "over"), [(80, 1 / 2), (81, 1)])
def test_washingtons_camber_over_the_plans_has_no_lower_limit(feet, over):
    one, span = seat(piece("wsdot", "girder", feet), 0), SimpleNamespace(own_deck=False, plan_camber=2)

    def judge(value):
        return list(erection._limits(one.forecast, Prediction(9, 9, value, 0), span))[-1]

    probe(judge, None, 2 + over)
    assert judge(-5).passed


@pytest.mark.parametrize(("exposure", "limit"), [("plain", 0.012), ("deicing", 0.007), ("marine", 0.006), ("", 0.006)])
def test_crack_widths(exposure, limit):
    def judge(width):
        crack = Defect(number=1, face="top", along=1, across=1, kind="other-crack", size=9, width=width)
        names = ("is_crack", "get_kind_display", "get_face_display")
        known = vars(crack) | {name: getattr(crack, name) for name in names}
        return defect_check(SimpleNamespace(**known, piece=of), exposure)

    of = piece("aashto-lrfd", "girder")
    probe(judge, None, limit, step=0.0001)


def steel(family, exposure, **found):
    checks = calc.steel_checks(mark(family), specs.load("caltrans"), exposure, found)
    return {one.id.removeprefix("dimension."): one for one in checks}


@pytest.mark.parametrize(("bar", "stone", "gap"), [(0.5, 0.5, 1), (1.27, 0.75, 1.27), (0.625, 1.5, 2)])
def test_caltrans_bar_spacing_is_the_greatest_of_three(bar, stone, gap):
    probe(lambda value: steel("girder", "", bar_size=bar, aggregate_size=stone, bar_gap=value)["bar_gap"], gap, None)


AIR = ("plain", "marine", "splash_low", "splash_mid", "splash_high", "deicing")
GIRDERS = (1.5, 3, None, 2.5, 2.5, 3)


@pytest.mark.parametrize(
    ("family", "name", "exposures", "covers"),
    [
        ("girder", "least_cover", AIR, GIRDERS),
        ("box", "least_cover", AIR, GIRDERS),
        ("box", "soffit_cover", AIR, (1.5, 1.5, 2, 2.5, 2.5, 1.5)),
        ("panel", "least_cover", AIR, (1.5, 1.5, 2, 2.5, 2.5, 2.5)),
        ("pile", "least_cover", AIR, (2, 2, 2, 2, 2.5, 2)),
        ("pile", "least_cover", ("soil_low", "soil_mid", "soil_high", "submerged"), (2, 2, 3, 2)),
        ("girder", "least_cover", ("", "soil_low"), (None, None)),
    ],
)
def test_caltrans_cover_by_exposure_and_no_pass_where_it_gives_none(family, name, exposures, covers):
    for exposure, cover in zip(exposures, covers, strict=True):

        def judge(value, exposure=exposure):
            return steel(family, exposure, **{name: value})[name]

        if cover is None:
            assert judge(9).status == Status.MISSING
        else:
            probe(judge, cover, None)
