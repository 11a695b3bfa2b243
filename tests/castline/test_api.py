import pytest
from django.core.management import call_command

from core.ledger.verify import verify
from core.pages.forms import ServiceForm
from qc.pours.models import Batch
from tests.castline.test_access import routes
from tests.helpers import PASSWORD, pdf_text

V1 = "/api/v1"


def test_lists_are_paged_and_filtered(cast, api):
    caller = api("technician")
    page = caller.get(f"{V1}/pieces/?page_size=2").json()
    assert (page["count"], len(page["results"]), page["results"][0]["stage"]) == (3, 2, "planned")
    assert len(caller.get(page["next"]).json()["results"]) == 1
    assert caller.get(f"{V1}/pieces/?stage=shipped").json()["count"] == 0
    assert caller.get(f"{V1}/pieces/?cast=x").status_code == 400
    assert caller.get(f"{V1}/pieces/?cast={10**30}").status_code == 400


def test_a_held_piece_through_to_its_certificate(piece, api):
    technician, engineer, owner = api("technician"), api("engineer"), api("owner")

    def holds():
        return owner.get(f"{V1}/pieces/{piece.pk}/holds/").json()

    assert [(hold["name"], hold["signed"], hold["can_sign"]) for hold in holds()] == [
        ("pre-pour", True, False),
        ("release", True, False),
        ("shipping", False, True),
    ]
    assert technician.post(f"{V1}/pieces/{piece.pk}/inspections/", {"length": "121'-1 1/4\""}).status_code == 201
    (raised,) = owner.get(f"{V1}/nonconformances/").json()["results"]
    assert (raised["status"], raised["pieces"], holds()[2]["can_sign"]) == ("open", [piece.pk], False)
    refused = technician.post(f"{V1}/pieces/{piece.pk}/shipping/", {"password": PASSWORD})
    assert (refused.status_code, "Length (fail)" in refused.json()["detail"]) == (409, True)

    decision = {"disposition": "accept", "grounds": "It fits.", "cause": "Bulkhead.", "password": PASSWORD}
    assert technician.post(f"{V1}/nonconformances/{raised['id']}/disposition/", decision).status_code == 403
    assert engineer.post(f"{V1}/nonconformances/{raised['id']}/disposition/", decision).json()["status"] == "closed"
    certificate = technician.post(f"{V1}/pieces/{piece.pk}/shipping/", {"password": PASSWORD}).json()

    assert owner.get(f"{V1}/pieces/{piece.pk}/").json()["stage"] == "shipped"
    (length,) = (check for check in holds()[2]["checks"] if check["status"] != "pass")
    assert (length["value"], length["limit"], length["covered_by"]) == (1453.25, [1451, 1453], [raised["id"]])
    document = owner.get(f"{V1}/certificates/{certificate['id']}/pdf/", headers={"Accept": "application/pdf"})
    assert piece.serial in pdf_text(document.content)
    assert verify().problems == []


def test_numbers_are_in_the_inside_units_and_text_names_its_own(cleared, api):
    caller, url = api("technician"), f"{V1}/casts/{cleared.pk}/batches/"
    batch = caller.post(url, {"ticket": "1", "volume": "1 yd^3", "temperature": 20, "slump": "177.8 mm"}).json()
    assert (batch["volume"], batch["temperature"], batch["slump"]) == pytest.approx((46656, 20, 7))
    assert len(batch["pieces"]) == 3
    assert "needs a unit" in caller.post(url, {"ticket": "2", "volume": "8"}).json()["volume"][0]


@pytest.mark.parametrize(
    ("sent", "named"),
    [
        ({"slmup": 7}, "slmup"),
        ({"slump": [7]}, "slump"),
        ({"slump": True}, "slump"),
        ({"slump": 10**400}, "slump"),
        ({"pieces": 1}, "pieces"),
        ({"pieces": [10**30]}, "pieces"),
        ({"pieces": [{"id": 1}]}, "pieces"),
        ({"placed_at": 5}, "placed_at"),
        ({"ticket": None}, "ticket"),
        ({"ticket": "a\0b"}, "ticket"),
    ],
)
def test_bad_input_is_named_and_nothing_is_saved(cast, api, sent, named):
    answer = api("technician").post(f"{V1}/casts/{cast.pk}/batches/", {"ticket": "1", "volume": "8 yd³"} | sent)
    assert (answer.status_code, list(answer.json()), Batch.objects.count()) == (400, [named], 0)


def test_a_correction_keeps_the_rest_and_the_old_entry(cleared, api):
    caller = api("technician")
    first = caller.post(f"{V1}/casts/{cleared.pk}/batches/", {"ticket": "1", "volume": "8 yd³", "air": 5}).json()
    second = caller.post(f"{V1}/batches/{first['id']}/correct/", {"air": 5.5, "reason": "Misread"}).json()
    assert (second["corrects"], second["air"], second["volume"]) == (first["id"], 5.5, first["volume"])
    assert caller.get(f"{V1}/batches/{first['id']}/").json()["air"] == 5


def test_a_request_repeated_with_its_key_is_saved_once(cleared, api):
    caller, batch = api("technician"), {"ticket": "1", "volume": "8 yd³"}
    answers = [
        caller.post(f"{V1}/casts/{cleared.pk}/batches/", batch, headers={"Idempotency-Key": "k"}) for _ in range(2)
    ]
    assert answers[0].json() == answers[1].json()
    assert Batch.objects.count() == 1


def test_a_change_needs_the_version_that_was_read(bed, api):
    caller, url = api("manager"), f"{V1}/beds/{bed.pk}/"
    read = caller.get(url).json()
    changed = caller.patch(url, {"shortening": 0.5, "version": read["version"]}).json()
    assert changed | {"shortening": 0.25, "version": read["version"]} == read
    assert caller.patch(url, {"shortening": 0.75, "version": read["version"]}).status_code == 409
    assert caller.patch(url, {"shortening": 0.75}).status_code == 409


def test_the_schema_is_valid_and_whole(manager, api, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yaml")
    paths = api("manager").get(f"{V1}/schema/?format=json").json()["paths"]
    assert {f"{V1}/{route}/" for route in ("jobs", "pieces", "pieces/{id}/holds", "nonconformances")} <= paths.keys()


def test_every_service_behind_a_form_has_a_route():
    def forms(base):
        return [form for one in base.__subclasses__() for form in (one, *forms(one))]

    views = [view.cls for route, view in routes() if route.startswith("/api/")]
    writers = [getattr(view, method, None) for view in views for method in ("post", "patch")]
    routed = {writer.form.service for writer in writers if hasattr(writer, "form")}
    ours = [form for form in forms(ServiceForm) if not form.__module__.startswith("tests.")]
    unrouted = {form.__name__ for form in ours if hasattr(form, "service") and form.service not in routed}
    # A plant has one of each, which `plant/` and `questions/` change by views of their own.
    assert unrouted == {"PlantForm", "QuestionsForm"}
