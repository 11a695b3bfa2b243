from datetime import timedelta

import pytest

from core.errors import BadInput
from core.units import Measure, parse
from design.specs import load
from qc.nonconformance.models import NonConformance
from qc.tolerances.checks import inspection_checks
from qc.tolerances.models import Inspection
from qc.tolerances.services import inspect


@pytest.mark.parametrize(
    ("spec", "rule", "feet", "minus_plus"),
    [
        ("aashto-lrfd", "girder.length", 50, (0.5, 0.5)),
        ("aashto-lrfd", "girder.length", 121, (1, 1)),
        ("aashto-lrfd", "girder.camber", 80, (0.5, 0.5)),
        ("aashto-lrfd", "girder.camber", 81, (1, 1)),
        ("aashto-lrfd", "girder.sweep", 120, (1.5, 1.5)),
        ("aashto-lrfd", "box.sweep", 60, (0.375, 0.375)),
        ("aashto-lrfd", "girder.depth", 121, (0.25, 0.5)),
        ("wsdot", "girder.depth", 121, (0.25, 0.25)),
        ("aashto-lrfd", "pile.camber", 60, None),
    ],
)
def test_tolerances_follow_the_length(spec, rule, feet, minus_plus):
    assert load(spec).tolerance(f"tolerance.{rule}", 12 * feet) == minus_plus


def test_inside_on_and_outside_each_limit_in_both_unit_systems(cast):
    piece = cast.pieces.first()
    limits = {"length": (1451, 1453), "depth": (71.75, 72.5), "top_width": (41.75, 42.375), "web": (5.75, 6.375)}
    for name, (low, high) in limits.items():
        for inches, passes in (
            (low - 0.01, False),
            (low, True),
            (high - 0.01, True),
            (high, True),
            (high + 0.01, False),
        ):
            for typed in (f"{inches:.3f} in", f"{inches * 25.4:.4f} mm"):
                (check,) = inspection_checks(Inspection(piece=piece, **{name: parse(typed, Measure.LENGTH)}))
                assert check.passed == passes, (name, typed)


def test_what_cannot_be_true_is_refused(crew, poured):
    piece = poured.pieces.first()
    for field, found in (
        ("length", {"length": 121}),
        ("measured_at", {"depth": 72, "measured_at": poured.poured_at - timedelta(hours=1)}),
        ("notes", {"surface": "defects"}),
        ("", {}),
    ):
        with pytest.raises(BadInput) as refusal:
            inspect(by=crew.technician.person, piece=piece, **found)
        assert refusal.value.field == field


def test_a_defect_raises_a_nonconformance(crew, poured):
    inspect(by=crew.technician.person, piece=poured.pieces.first(), surface="defects", notes="Spall at the live end.")
    assert NonConformance.objects.get().checks[0].note == "Spall at the live end."
