from datetime import date, timedelta

import pytest
import segno

from castline.dashboard.todo.stressing import due
from castline.demo.chapters.stressing import PANEL
from core.errors import BadInput, Refused
from design.marks.models import Mark
from plant.casts import keeping, services
from plant.casts.models import Cast, Order
from plant.casts.schedule import next_free_day, still_to_cast
from plant.casts.tags import qr_code
from plant.resources.services import save_bed, save_mix
from plant.stressing.services import copy_cast
from qc.holds.services import sign_pre_pour
from qc.nonconformance.services import raise_by_hand
from tests.helpers import decide, hidden, pdf_text, point, words

TODAY = date(2026, 3, 17)


def day(offset):
    return TODAY + timedelta(days=offset)


def feet(cast):
    return [piece.start / 12 for piece in cast.laid_pieces()]


def test_a_cast_of_several_days_books_them_all(crew, manager, bed, mark, visit):
    def book(offset, days):
        same = {"job": mark.job, "bed": bed, "mix": crew.mix, "marks": [mark], "gap": 48}
        return services.lay_out(by=manager, pour_date=day(offset), days=days, **same)

    book(2, 3)
    for offset, days in ((4, 1), (0, 3), (1, 14)):
        with pytest.raises(BadInput, match="from 2026-03-19 to 2026-03-21"):
            book(offset, days)
    assert (next_free_day(bed, 2), next_free_day(bed, 3)) == (TODAY, day(5))
    book(0, 2)
    shown = words(visit("technician").get("/casts/schedule/?from=nonsense"))
    assert (shown.count("J-1 1 × G1"), shown.count("Still on the bed")) == (2, 3)


def test_a_rejected_piece_is_still_to_cast_and_its_recast_names_it(crew, manager, bed, mark, cast, api):
    caller, tally = api("manager"), f"/api/v1/jobs/{mark.job_id}/tally/"
    order = {"orders": [{"mark": mark.pk, "quantity": 3}], "version": caller.get(tally).json()["version"]}
    assert caller.post(f"/api/v1/jobs/{mark.job_id}/orders/", order).json()["marks"][0]["to_cast"] == 0
    assert caller.post(f"/api/v1/jobs/{mark.job_id}/orders/", order).status_code == 409

    bad = cast.laid_pieces()[1]
    decide(crew, raise_by_hand(by=manager, cast=cast, pieces=[bad], title="Wrong steel"), "reject")
    assert caller.get(tally).json()["marks"][0]["to_cast"] == 1
    assert [todo.words for todo in due()] == [f"Lay out a recast of {bad}"]
    dropped = crew.lay_out(bed, [mark], day(1))
    assert (Order.objects.get().filled, list(still_to_cast(Mark.objects.all()))) == (True, [])
    services.cancel(by=manager, cast=dropped)
    assert (Order.objects.get().filled, list(still_to_cast(Mark.objects.all()))) == (False, [mark])
    recast = crew.lay_out(bed, [mark] * 2, day(1)).laid_pieces()
    assert [(piece.serial, piece.replaces) for piece in recast] == [("C0003-1", bad), ("C0003-2", None)]
    assert (caller.get(tally).json()["marks"][0]["to_cast"], list(due())) == (-1, [])


def test_hold_downs_are_brought_onto_the_anchors(crew, manager, bed, mark):
    # The harp points are 24 ft apart, at 48.5 ft from each end, and the anchors at 2 ft and then every 8 ft.
    save_bed(by=manager, bed=bed, version=bed.version, anchor_spacing=96, first_anchor=24)
    cast = crew.lay_out(bed, [mark] * 3)
    assert feet(cast) == [9.5, 137.5, 265.5]
    sheet = crew.approve(cast)
    assert [one.x / 12 for one in sheet.worked.devices if one.kind == "hold-down"] == [58, 82, 186, 210, 314, 338]
    services.lay_out_again(by=manager, cast=cast, version=cast.version, on_anchors=False)
    assert feet(cast) == [14.5, 139.5, 264.5]
    assert [check.id for check in crew.prepare(cast).checks if check.failed] == ["stressing.anchors"]


def test_pieces_placed_by_hand_keep_their_places_and_need_a_new_sheet(crew, manager, cast, sheet, visit):
    page, url = visit("technician"), f"/casts/{cast.pk}/arrange/"
    opened = hidden(page.get(url))

    def place(*starts, query=""):
        return page.post(url + query, opened | {f"starts-{n}-start": one for n, one in enumerate(starts, 1)})

    assert "Row 2, From the live end: It would run into the piece before" in words(place(10, 131, 270))
    assert "past the dead end" in words(place(10, 140, 280, query="?preview"))
    place(10, 140, 270, query="?preview")
    assert feet(cast) == [14.5, 139.5, 264.5]
    assert place(10, 140, 270).status_code == 302
    assert "Someone changed this layout" in words(place(11, 140, 270))
    services.lay_out_again(by=manager, cast=cast, version=cast.version, pour_date=day(1))
    assert feet(cast) == [10, 140, 270]
    assert "Changed since it was prepared: the layout" in words(page.get(sheet.get_absolute_url()))
    assert feet(copy_cast(by=manager, cast=cast, bed=cast.bed, pour_date=day(2))) == [10, 140, 270]


def test_a_copy_takes_todays_mix_and_needs_its_own_signature(crew, manager, cast, sheet, visit):
    mix = save_mix(by=manager, mix=crew.mix, air=6)
    page = visit("manager")
    assert 'value="2026-03-18"' in page.get(f"/casts/{cast.pk}/copy/").text
    assert "has Bed 1 on that day" in words(
        page.post(f"/casts/{cast.pk}/copy/", {"bed": cast.bed_id, "pour_date": TODAY})
    )
    page.post(f"/casts/{cast.pk}/copy/", {"bed": cast.bed_id, "pour_date": day(1)})
    copy = Cast.objects.latest("pk")
    assert (copy.mix, feet(copy), copy.sheets.get().status) == (mix, feet(cast), "submitted")
    assert "every input and target is the same" in words(page.get(f"/casts/{copy.pk}/sheet/"))


def test_a_line_with_no_strand_is_cleared_without_a_sheet(crew, manager, bed, mark, visit):
    panel = crew.design(mark.job, PANEL)
    with pytest.raises(BadInput, match="cannot share a line"):
        crew.lay_out(bed, [panel, mark])
    cast = crew.lay_out(bed, [panel] * 2)
    with pytest.raises(Refused, match="no strand"):
        crew.prepare(cast)
    assert "needs no sheet" in words(visit("technician").get(f"/casts/{cast.pk}/sheet/"))
    assert [part.title for part in point("pre-pour", cast).waiting] == ["Checklist"]
    crew.walk_the_line(cast)
    sign_pre_pour(signer=crew.technician, cast=cast)
    assert (cast.pretensioned, Cast.objects.get().stage) == (False, "cleared")


def test_a_piece_has_a_place_only_in_the_yard(crew, manager, bed, job, time, visit):
    cast = crew.lay_out(bed, [crew.design(job, PANEL)])
    piece = cast.laid_pieces()[0]
    with pytest.raises(Refused, match="not released"):
        keeping.locate(by=manager, piece=piece, location="Row C")
    crew.walk_the_line(cast)
    sign_pre_pour(signer=crew.technician, cast=cast)
    crew.pour(cast)
    time.advance(hours=18)
    crew.release(cast)
    page = visit("technician")
    page.post(f"/pieces/{piece.pk}/location/", {"location": " Row  C "})
    assert piece.serial in words(page.get("/pieces/?q=row+c"))
    assert piece.serial not in words(page.get("/pieces/?q=row+z"))


def test_a_tag_holds_the_code_of_its_pieces_address(cast, visit):
    # 767 in² × 121 ft × 150 pcf
    assert "Mark G1 rev. 1 Weight 96,674 lb" in pdf_text(visit("technician").get(f"/casts/{cast.pk}/tags/").content)
    address = "https://plant.example/pieces/3/"
    matrix = segno.make_qr(address, error="q").matrix
    side = len(matrix) + 8
    points = qr_code(address, 0, 0, side).points
    drawn = {(round(side - points[at + 1]) - 4, round(points[at]) - 4) for at in range(0, len(points), 8)}
    assert drawn == {(down, across) for down, row in enumerate(matrix) for across, dark in enumerate(row) if dark}


def test_the_api_gives_the_schedule_and_what_is_still_to_cast(manager, job, mark, cast, api):
    caller = api("manager")
    services.lay_out_again(by=manager, cast=cast, version=cast.version, days=3)
    keeping.set_orders(by=manager, job=job, orders=[{"mark": mark, "quantity": 5}], version=keeping.orders_version(job))

    def booked(**asked):
        return [one["id"] for one in caller.get("/api/v1/casts/schedule/", asked).json()]

    assert (booked(), booked(start=day(2)), booked(start=day(3))) == ([cast.pk], [cast.pk], [])
    assert (booked(start=day(-2), days=2), booked(start=day(-2), days=3)) == ([], [cast.pk])
    assert caller.get("/api/v1/casts/schedule/", {"start": "0001-01-01"}).status_code == 400
    (short,) = caller.get("/api/v1/marks/to-cast/").json()["results"]
    assert (short["job"], short["mark"], short["to_cast"]) == (job.pk, mark.pk, 2)


def test_the_api_says_which_hold_downs_miss_their_anchors(manager, bed, cast, api):
    save_bed(by=manager, bed=bed, version=bed.version, anchor_spacing=600)
    downs = api("manager").get(f"/api/v1/casts/{cast.pk}/hold-downs/").json()
    assert len(downs) == 6 and not all(one["ok"] for one in downs)
    assert all(one["anchor"] % 600 == 0 and one["ok"] == (abs(one["anchor"] - one["point"]) <= 20) for one in downs)
