import pytest
from django.urls import reverse

from core.errors import BadInput
from core.ledger.models import Entry, Signature
from core.pages.fields import QuantityField, RowsField
from core.people.models import Plant
from core.units import Measure, System
from plant.resources.models import Bed, Calibration
from plant.resources.services import save_bed
from qc.holds.models import SignOff
from qc.pours.models import Batch
from qc.tolerances.models import CHECKLIST
from tests.helpers import PASSWORD, at_once, hidden, words

BED = {
    "name": "Bed 9",
    "kind": "abutment",
    "length": "400'-6\"",
    "force_capacity": "2,000",
    "overturning_capacity": "8000 kN·m",
    "soffit_height": "12",
    "dead_end_seating": "1/8",
    "live_end_seating": "3/8",
    "splice_seating": "1/8",
    "shortening": "0",
    "anchor_rod_stretch": "0",
    "lock_off_seating": "1/8",
    "first_anchor": "0",
}


def test_quantities_are_read_in_any_unit(manager, visit):
    visit("manager").post(reverse("bed-new"), BED)
    bed = Bed.objects.get()
    # 1 kN·m is 8.850746 kip·in.
    assert (bed.length, bed.force_capacity, bed.overturning_capacity) == pytest.approx((4806, 2000, 70805.97))


def test_a_mistake_keeps_what_was_typed_and_names_the_field(manager, visit):
    page = visit("manager").post(reverse("bed-new"), BED | {"live_end_seating": "3/8 ft"})
    assert "Live-end seating : This cannot be right: it must be from 0 in to 4 in" in words(page)
    assert 'value="3/8 ft"' in page.text and 'value="Bed 9"' in page.text
    assert not Bed.objects.exists()


def test_a_mistake_in_a_row_names_its_row_and_column(crew, visit):
    rows = {"points-1-gauge": "250", "points-1-force": "2", "points-4-gauge": "5000", "points-4-force": "forty"}
    page = visit("manager").post(
        reverse("calibration-new", args=[crew.jack.pk]), {"calibrated_on": "2026-03-01", **rows}
    )
    assert "Row 2, Force: “forty” is not a force" in words(page)
    assert 'name="points-2-force" value="forty"' in page.text
    assert Calibration.objects.filter(instrument=crew.jack).count() == 1


def test_two_people_editing_one_record_lose_nothing(crew, visit):
    first, second = visit("manager"), visit("engineer")
    first.post(reverse("bed-new"), BED)
    url = reverse("bed-edit", args=[Bed.objects.get().pk])
    theirs, mine = hidden(first.get(url)), hidden(second.get(url))
    first.post(url, BED | theirs | {"shortening": "1/4"})

    page = second.post(url, BED | mine | {"force_capacity": "1800"})
    assert "Someone changed this bed" in words(page)
    assert "Shortening under load : Now saved as: 1/4 in" in words(page)
    assert 'value="1800"' in page.text
    assert Bed.objects.values_list("shortening", "force_capacity").get() == (0.25, 2000)

    second.post(url, BED | hidden(page) | {"force_capacity": "1800", "shortening": "1/4"})
    assert Bed.objects.values_list("shortening", "force_capacity").get() == (0.25, 1800)


def test_saving_a_form_unchanged_changes_nothing(manager, visit):
    client = visit("manager")
    client.post(reverse("bed-new"), BED)
    url, entries = reverse("bed-edit", args=[Bed.objects.get().pk]), Entry.objects.count()
    shown = {field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None}
    assert client.post(url, shown).status_code == 302
    assert Entry.objects.count() == entries


def test_a_value_from_other_units_is_shown_short_and_kept_whole(manager, visit):
    client = visit("manager")
    client.post(reverse("bed-new"), BED | {"force_capacity": "9000 kN"})
    before = Bed.objects.get()
    url = reverse("bed-edit", args=[before.pk])
    shown = {field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None}
    # 9000 kN is 2023.2805 kip.
    assert shown["force_capacity"] == "2023.28"
    client.post(url, shown | {"name": "Bed 10"})
    assert Bed.objects.values_list("name", "force_capacity").get() == ("Bed 10", before.force_capacity)


def test_rows_keep_their_untouched_values_when_one_is_changed_or_removed():
    rows = RowsField({"load": QuantityField(Measure.LOAD, "0 lb", "1e6 lb")}, shown=1, most=5)
    rows.use(System.US)
    rows.keep([{"load": 70.00012345678}, {"load": 70.00023456789}, {"load": 80.12345678912}])

    def saved(*typed):
        return [row["load"] for row in rows.clean([{"load": one} for one in typed])]

    assert saved("70000", "70000", "81000") == [70.00012345678, 70.00023456789, 81]
    assert saved("70000", "80123") == [70.00012345678, 80.12345678912]


def test_an_si_form_gives_its_range_in_si(manager, visit):
    Plant.objects.all().delete()
    Plant.objects.create(name="Works", units="SI")
    page = visit("manager").post(reverse("bed-new"), {"live_end_seating": "950"})
    assert "it must be from 0.0 mm to 101.6 mm" in words(page)


def test_a_service_gives_a_range_in_the_records_units(manager, bed):
    Plant.objects.update(units="SI")
    with pytest.raises(BadInput, match=r"from 0\.0 mm to 101\.6 mm"):  # 4 in
        save_bed(by=manager, bed=bed, version=bed.version, live_end_seating=5.0)


def test_a_form_sent_twice_is_saved_once_but_a_changed_one_is_new(cleared, visit):
    client, url = visit("technician"), reverse("batch-new", args=[cleared.pk])
    batch = hidden(client.get(url)) | {"ticket": "1", "volume": "8", "pieces": [cleared.pieces.first().pk]}
    assert [client.post(url, batch).status_code for _ in range(2)] == [302, 302]
    assert Batch.objects.count() == 1
    client.post(url, batch | {"ticket": "2"})
    assert Batch.objects.count() == 2


def test_a_double_click_on_sign_signs_once(committing, stressed, visit):
    url = reverse("cast-pre-pour", args=[stressed.pk])
    clients = [visit("technician") for _ in range(2)]
    sent = hidden(clients[0].get(url)) | {"password": PASSWORD}
    before = Signature.objects.count()
    answers = at_once(*(lambda client=client: client.post(url, sent) for client in clients))
    assert [answer.status_code for answer in answers] == [302, 302]
    assert (SignOff.objects.count(), Signature.objects.count()) == (1, before + 1)


def test_a_second_signer_is_told_who_signed(stressed, visit):
    url, late = reverse("cast-pre-pour", args=[stressed.pk]), visit("engineer")
    sent = hidden(late.get(url)) | {"password": PASSWORD}
    visit("technician").post(url, {"password": PASSWORD})
    assert "signed already, by Demo technician" in words(late.post(url, sent))
    assert SignOff.objects.count() == 1


def test_only_what_the_page_showed_is_signed(stressed, visit):
    client, url = visit("technician"), reverse("cast-pre-pour", args=[stressed.pk])
    sent = hidden(client.get(url)) | {"password": PASSWORD}
    visit("engineer").post(reverse("checklist-new", args=[stressed.pk]), dict.fromkeys(CHECKLIST, "yes"))
    page = client.post(url, sent)
    assert "The records changed after this page was opened" in words(page)
    assert not SignOff.objects.exists()
    assert client.post(url, hidden(page) | {"password": PASSWORD}).status_code == 302


def test_wrong_passwords_sign_nothing_and_lock_out(stressed, visit):
    client, url = visit("technician"), reverse("cast-pre-pour", args=[stressed.pk])
    page = client.post(url, {"password": "my guess"})
    assert "That is not your password" in words(page) and "my guess" not in page.text
    assert [client.post(url, {"password": "wrong"}).status_code for _ in range(4)] == [200, 200, 200, 429]
    assert client.post(url, {"password": PASSWORD}).status_code == 429
    assert not SignOff.objects.exists()


def test_users_text_stays_text(manager, visit):
    client = visit("manager")
    client.post(reverse("bed-new"), BED | {"name": "<script>alert(1)</script>"})
    for url in (reverse("home"), reverse("resources"), Bed.objects.get().get_absolute_url()):
        page = client.get(url)
        assert "&lt;script&gt;alert(1)" in page.text and "<script>alert" not in page.text
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]
