import re
from base64 import b64decode

import pytest

from core.errors import BadInput, Refused
from design.jobs.services import save_job
from plant.resources.services import save_bed, save_instrument, save_pack
from plant.stressing import services
from plant.stressing.models import Sheet
from plant.stressing.remedies import remedies
from plant.stressing.reports import sheet_pdf
from qc.tensioning.checks import Stressing
from qc.tensioning.services import record_reading, record_temperatures
from tests.helpers import blocking, pdf_text, words


@pytest.fixture
def prepare(crew, cast):
    def work(**choices):
        return services.prepare(by=crew.technician.person, cast=cast, jack=crew.jack, pack=crew.pack, **choices)

    return work


def pack(manager, number="P-2", **values):
    steel = {"diameter": 0.5, "area": 0.15, "modulus": 28000} | values
    return save_pack(by=manager, number=number, heat="H", **steel)


def test_two_packs_and_a_bridle_from_the_page(crew, manager, cast, visit):
    second, page = pack(manager), visit("technician")
    typed = {"jack": crew.jack.pk, "pack": crew.pack.pk, "initial_force": "3", "method": "single", "harped": "before"}
    typed |= {"splices": "1", "shortening": "0", "bridle_grade": "270", "other_packs-1-pack": second.pk}

    def send(strands, **more):
        return words(page.post(f"/casts/{cast.pk}/sheet/new/", typed | {"other_packs-1-strands": strands} | more))

    assert "Row 1, Strands: There is no strand 49" in send("45-49")
    assert "Bridle area : A bridle needs" in send("1-12", bridle_length="10")
    bridle = {"bridle_area": "0.217", "bridle_modulus": "28,500"}
    assert "Bridle length : The bridle is so long" in send("1-12", bridle_length="20", **bridle)
    send("1-12", bridle_length="10", **bridle)
    sheet = services.approve(signer=crew.engineer, sheet=Sheet.objects.get())
    assert sheet.all_packs() == [crew.pack, second]
    give = 4680 / (0.15 * 28000) + 120 / (0.217 * 28500)
    assert sheet.worked.group_of(1).gross_elongation == pytest.approx((30.9825 - 3) * give + 0.375 + 2 * 0.125)
    assert blocking("pre-pour", cast)[f"pack.{second.pk}"] == "missing"
    assert 'value="1-12"' in page.get(f"/casts/{cast.pk}/sheet/new/").text


def test_a_sheet_that_does_not_pass_opens_with_why_and_where_to_put_it_right(crew, manager, bed, cast, visit):
    save_bed(by=manager, bed=bed, version=bed.version, hold_down_total=None)
    large, client = pack(manager, diameter=0.6, area=0.217), visit("technician")
    typed = {"jack": crew.jack.pk, "pack": large.pk, "initial_force": "3", "method": "single", "harped": "before"}
    page = client.post(f"/casts/{cast.pk}/sheet/new/", typed | {"splices": "0", "bridle_grade": "270"}, follow=True)
    top = page.text.partition("Group 1:")[0]
    assert "The sheet is prepared" not in top and "status good" not in top
    assert top.index("diameter of pack P-2") < top.index("Greatest hold-down force from all strands")
    assert f'href="{large.get_absolute_url()}">Open the pack' in top
    assert f'href="{bed.get_absolute_url()}">Open the bed' in top
    assert words(visit("manager").get(f"/plant/beds/{bed.pk}/edit/")).count("needed for harping") == 4


def test_each_check_of_a_sheet_leads_to_its_own_place(crew, bed, cast, prepare):
    sheet = prepare()
    sheet.fitness = [check.as_json() | {"status": "fail"} for check in sheet.checks]
    places = {one.check.id: one.url for one in remedies(sheet)}
    for place, ids in (
        (bed, ("stressing.bed.force", "stressing.hold_up.total", "stressing.hold_down.per_strand")),
        (crew.jack, ("sheet.jack", "calibration.accuracy", "stressing.group_1.final_gauge")),
        (crew.pack, (f"pack.{crew.pack.pk}.fit", f"sheet.{crew.pack.pk}.grade")),
        (cast, ("stressing.harp_angle",)),
    ):
        assert {places[id] for id in ids} == {place.get_absolute_url()}
    assert places["stressing.group_1.initial_force"] == f"/casts/{cast.pk}/sheet/new/"


def test_another_size_needs_grounds_and_the_designs_prestress(crew, manager, prepare):
    large = pack(manager, diameter=0.6, area=0.217)

    def failed(*rows, **choices):
        sheet = prepare(other_packs=[{"strands": row[0], "pack": row[1], "force": row[2]} for row in rows], **choices)
        return {check.id.removeprefix("sheet.") for check in sheet.checks if not check.passed}

    grounds = {"substitution": "The designer's letter of 2 March."}
    assert failed(([6, 7], large, None)) == {f"{large.pk}.diameter"}
    assert failed(([6, 7], large, None), **grounds) == set()
    # Two strands 8 kip up are 1.08% of 1,487 kip.
    assert failed(([6, 7], large, 38.9825), **grounds) == {"force"}
    # 16 kip moved from 70 in to 2 in lowers the centre at the ends by 0.73 in.
    assert failed(([6, 7], large, 38.9825), ([47, 48], crew.pack, 22.9825), **grounds) == {"centre.end_height"}
    assert failed(([6, 7], large, 38.9825), ([1, 12], crew.pack, 22.9825), **grounds) == set()

    sheet, by = services.approve(signer=crew.engineer, sheet=Sheet.objects.latest("pk")), crew.technician.person
    morning = record_temperatures(by=by, sheet=sheet, strand=15, concrete=20)
    for strand in sheet.worked.order:
        target = Stressing(sheet).target(strand, morning)
        exact = {"gauge": target.gauge, "elongation": target.gross_elongation}
        record_reading(by=by, sheet=sheet, strand=strand, broken_wires=int(strand == 6), **exact)
    assert Stressing(sheet).force_share() == pytest.approx(1 - 38.9825 / 7 / (48 * 30.9825), abs=2e-5)


def test_strand_is_taken_off_its_pack_once(crew, manager, cast, prepare):
    crew.pack = pack(manager, length_left=12 * 19_200)
    # 48 strands of 400 ft, and each of the 12 harped ones is longer by six legs of 2.14 in.
    needed = 48 * 4800 + 12 * 6 * 2.144
    (short,) = (check for check in prepare().checks if check.failed)
    assert short.low == pytest.approx(needed, abs=1)
    save_pack(by=manager, pack=crew.pack, version=crew.pack.version, length_left=12 * 20_000)
    for _ in range(2):
        crew.stress(crew.approve(cast), count=2)
        crew.pack.refresh_from_db()
        assert crew.pack.length_left == pytest.approx(12 * 20_000 - needed, abs=1)


def test_a_draft_joins_the_queue_when_submitted_and_shows_what_changed(crew, manager, sheet, prepare, visit):
    waiting, draft, page = prepare(splices=1), prepare(initial_force=4, draft=True), visit("engineer")
    assert list(Sheet.queue()) == [waiting]
    with pytest.raises(Refused, match="draft"):
        services.approve(signer=crew.engineer, sheet=draft)
    visit("technician").post(f"/sheets/{draft.pk}/submit/")
    assert list(Sheet.queue()) == [draft]
    assert "soonest pour first Name Pour date Bed Prepared by Prepared Sheet 3 of" in words(page.get("/sheets/"))
    shown = words(page.get(draft.get_absolute_url()))
    assert "Compared with Sheet 1 of C0001" in shown and "Now Initial force 3.00 kip 4.00 kip Group 1" in shown
    with pytest.raises(BadInput, match="what must change"):
        services.send_back(by=crew.engineer.person, sheet=draft, comments=" ")


def test_the_pdf_gives_targets_and_says_when_not_to_pull(crew, manager, cast, api):
    sheet = crew.prepare(cast)
    assert "DO NOT PULL TO THIS SHEET It is not signed." in pdf_text(sheet_pdf(sheet))
    services.approve(signer=crew.engineer, sheet=sheet)
    text = pdf_text(api("technician").get(f"/api/v1/sheets/{sheet.pk}/pdf/").content)
    # 30.98 kip, with 3/8 in of seating and 0.154 in of shortening at 0.9116 kip/in; then 5% each way, rounded inward.
    for expected in (
        "31.46 kip",
        "31 3/8 in (29 13/16 to 32 7/8)",
        "Signed by Demo engineer",
        "Free the hold-downs",
    ):
        assert expected in text
    assert "DO NOT PULL TO" not in text
    save_pack(by=manager, pack=crew.pack, version=type(crew.pack).objects.get().version, condition="pitted")
    assert "DO NOT PULL TO THIS SHEET Pack P-1001: Pitted" in pdf_text(sheet_pdf(Sheet.objects.get()))


def test_the_api_compares_sheets_and_says_why_not_to_pull(sheet, prepare, api):
    def review(one):
        return api("engineer").get(f"/api/v1/sheets/{one.pk}/review/").json()

    assert review(sheet) == {"do_not_pull": [], "compared_with": None, "differences": []}
    found = review(prepare(initial_force=4))
    assert (found["do_not_pull"], found["compared_with"]) == (["It is not signed."], sheet.pk)
    assert {"what": "Initial force", "before": "3.00 kip", "after": "4.00 kip"} in found["differences"]


def test_a_signed_sheet_keeps_the_name_that_its_jack_had(crew, manager, sheet):
    save_instrument(by=manager, instrument=crew.jack, version=crew.jack.version, name="Spare")
    text = pdf_text(sheet_pdf(Sheet.objects.get()))
    assert "Jack 1, calibrated" in text and "Spare" not in text


def test_a_sheets_drawings_follow_its_job_into_si(manager, job, sheet, visit):
    save_job(by=manager, job=job, version=job.version, units="SI")
    # 400 ft is 121.92 m, and the bottom row's 2 in is 50.8 mm.
    page = visit("technician")
    pictures = re.findall(r'base64,([^"]+)', page.get(sheet.get_absolute_url()).text)
    drawn = " ".join(b64decode(picture).decode() for picture in pictures)
    assert "121.920 m chuck to chuck" in drawn and "50.8 mm" in drawn
    assert "50.8 mm" in words(page.get(f"/casts/{sheet.cast_id}/strands/?strand=1"))
