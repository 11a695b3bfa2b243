from datetime import date

import pytest

from castline.demo.designs import BOX_BEAM, BULB_TEE
from core.errors import BadInput, Refused
from design.marks import services as marks
from plant.casts import services
from plant.casts.models import Cast
from tests.helpers import blocking


def test_three_girders_are_centred_on_the_bed(cast):
    # 400 ft less 3 × 121 ft and two gaps of 4 ft leaves 14.5 ft at each end.
    assert [piece.start / 12 for piece in cast.laid_pieces()] == [14.5, 139.5, 264.5]


def test_a_line_too_long_for_the_bed_is_refused(crew, bed, mark):
    with pytest.raises(BadInput, match="496'-0\""):
        crew.lay_out(bed, [mark] * 4)
    assert not Cast.objects.exists()


def test_pieces_in_one_line_share_their_strands(crew, bed, mark):
    with pytest.raises(BadInput, match="strand pattern"):
        crew.lay_out(bed, [mark, crew.design(mark.job, BOX_BEAM)])


def test_an_unapproved_mark_cannot_be_cast(crew, bed, job):
    with pytest.raises(BadInput, match="no approved revision"):
        crew.lay_out(bed, [marks.save_mark(by=crew.engineer.person, job=job, data=BULB_TEE).mark])


def test_a_bed_is_booked_once_a_day_until_the_cast_is_cancelled(crew, manager, bed, mark, cast):
    with pytest.raises(BadInput, match="has Bed 1 on that day"):
        crew.lay_out(bed, [mark])
    services.cancel(by=manager, cast=cast)
    assert crew.lay_out(bed, [mark]).pour_date == cast.pour_date == date(2026, 3, 17)
    assert blocking("pre-pour", cast)["alive"] == "fail"


def test_a_poured_cast_cannot_be_cancelled(manager, poured):
    with pytest.raises(Refused):
        services.cancel(by=manager, cast=poured)


def test_taking_up_a_new_revision_needs_a_new_sheet(crew, manager, mark, cast, sheet):
    revised = marks.save_mark(
        by=crew.engineer.person, job=mark.job, data=BULB_TEE | {"bearing": "8 in"}, based_on=mark.latest()
    )
    marks.approve(signer=crew.engineer, revision=revised)
    same = {name: getattr(cast, name) for name in ("version", "bed", "mix", "pour_date", "gap")}
    services.lay_out_again(by=manager, cast=cast, **same)
    assert {piece.revision for piece in cast.laid_pieces()} == {revised}
    assert blocking("pre-pour", cast)["sheet.approved"] == "fail"
