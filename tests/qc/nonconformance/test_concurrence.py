"""Repair procedures, the owner's answer, splitting, recasting and the counts. No piece here needs to be made."""

from datetime import timedelta

import pytest
from django.urls import reverse

from core.checks import Check
from core.errors import BadInput, Forbidden, Refused
from core.ledger.signing import Signer
from core.ledger.writing import writing
from core.people.models import Person, Plant
from core.people.services import save_owner, save_person
from plant.casts.models import Hold
from qc.nonconformance import services, tally
from qc.nonconformance.kinds import kind_of
from qc.nonconformance.models import NonConformance
from qc.nonconformance.reports import nonconformance_pdf
from tests.helpers import PASSWORD, blocking, decide, hidden, pdf_text, words


@pytest.fixture
def spec():
    return "wsdot"


@pytest.fixture
def design():
    from castline.demo.designs import BOX_BEAM

    return BOX_BEAM


@pytest.fixture
def raise_one(crew, cast):
    def raise_one(kind="defects", title="Spall"):
        pieces = cast.live_pieces()
        return services.raise_by_hand(by=crew.technician.person, cast=cast, pieces=pieces, title=title, kind=kind)

    return raise_one


@pytest.fixture
def procedure(crew, job):
    approval = {"approved_by": [job.owner], "approval": "Letter 1", "approved_until": Plant.current().day()}
    return services.save_procedure(by=crew.engineer.person, name="Patch", scope="Spalls", steps="Cut back.", **approval)


def by_repair(crew, raised, procedure):
    return services.dispose(
        signer=crew.engineer, nonconformance=raised, disposition="repair", grounds="Shallow.", procedure=procedure
    )


def test_the_piece_is_held_until_its_own_owner_concurs(crew, manager, cast, raise_one, visit):
    raised, owner = decide(crew, raise_one(title="A <i>spall</i>")), Signer(Person.objects.get(username="owner"))
    assert raised.status == "submitted" and "nonconformances" in blocking("shipping", cast.pieces.first())
    other = save_owner(by=manager, name="Rival")
    rival = save_person(by=manager, username="rival", name="Rival", role="owner", owner=other, password=PASSWORD)
    for signer in (crew.engineer, Signer(rival)):
        with pytest.raises(Forbidden):
            services.concur(signer=signer, nonconformance=raised, agreed=True)
    with pytest.raises(BadInput, match="Say why"):
        services.concur(signer=owner, nonconformance=raised, agreed=False)
    assert services.concur(signer=owner, nonconformance=raised, agreed=False, concurrence="Patch it.").status == "open"

    assert decide(crew, raised, "repair").status == "submitted" and raised.concurred is None
    client, url = visit("owner"), raised.get_absolute_url()
    assert f"Answer the disposition of {raised}" in words(client.get("/"))
    client.post(f"{url}?step=submitted", hidden(client.get(url)) | {"agreed": "yes", "password": PASSWORD})
    raised.refresh_from_db()
    assert raised.status == "repair"
    for text in (words(client.get(url)), pdf_text(nonconformance_pdf(raised))):
        assert all(part in text for part in ("A <i>spall</i>", "Patch it.", "does not concur", "The owner concurs"))


def test_only_a_defect_repaired_as_approved_in_advance_skips_the_owner(crew, raise_one, procedure, time):
    assert by_repair(crew, raise_one(), procedure).status == "repair"
    assert by_repair(crew, raise_one(), None).status == "submitted"
    assert by_repair(crew, raise_one("strength"), procedure).status == "submitted"
    time.advance(days=1)
    assert by_repair(crew, raise_one(), procedure).status == "submitted"
    assert decide(crew, raise_one(), "reject").status == "closed"


def test_a_changed_procedure_needs_a_new_approval_and_alters_no_disposition(crew, job, raise_one, procedure):
    raised, version = by_repair(crew, raise_one(), procedure), procedure.version
    change = {"by": crew.engineer.person, "procedure": procedure, "version": version, "steps": "Paint over it."}
    with pytest.raises(BadInput, match="old wording"):
        services.save_procedure(approved_by=[job.owner], **change)
    services.save_procedure(in_use=False, **change)
    assert raised.frozen_procedure["steps"] == "Cut back." and "Cut back." in pdf_text(nonconformance_pdf(raised))
    with pytest.raises(BadInput, match="no longer in use"):
        by_repair(crew, raise_one(), procedure)


def test_one_piece_of_three_is_split_off_rejected_and_recast(crew, bed, mark, cast, raise_one, visit):
    raised, pieces, engineer = raise_one(), cast.live_pieces(), crew.engineer.person
    with pytest.raises(BadInput, match="leave at least one"):
        services.split(by=engineer, nonconformance=raised, pieces=pieces)
    apart = decide(crew, services.split(by=engineer, nonconformance=raised, pieces=pieces[:1]), "reject")
    assert cast.live_pieces() == pieces[1:] == list(raised.pieces.order_by("place"))
    with pytest.raises(Refused):
        services.split(by=engineer, nonconformance=apart, pieces=pieces[:1])
    assert "Lay out its recast" in words(visit("manager").get(apart.get_absolute_url()))
    (recast,) = crew.lay_out(bed, [mark], cast.pour_date + timedelta(3)).live_pieces()
    assert recast.serial != pieces[0].serial
    assert f"Recast as {recast}" in words(visit("owner").get(apart.get_absolute_url()))


def test_the_board_and_the_trends_count_them(crew, raise_one, time, visit, api):
    raise_one()
    time.advance(days=25)
    services.dispose(
        signer=crew.engineer,
        nonconformance=raise_one("camber"),
        disposition="accept",
        grounds="Ok",
        cause_category="weather",
    )
    time.advance(days=6)
    raise_one()
    ages = tally.by_age(NonConformance.objects.all())
    assert (ages["open"], ages["submitted"], ages["repair"]) == ([1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 0, 0])
    found = api("manager").get("/api/v1/nonconformances/trends/?months=3").json()
    assert {by: [(one["name"], one["count"]) for one in bars] for by, bars in found.items()} == {
        "kind": [("Cracks, voids and damage", 2), ("Camber and sweep", 1)],
        "cause": [("Not yet decided", 2), ("Weather", 1)],
        "bed": [("Bed 1", 3)],
        "mix": [(crew.mix.name, 3)],
        "month": [("2026-02", 0), ("2026-03", 1), ("2026-04", 2)],
    }
    assert "3 raised in 12 months" in words(visit("manager").get(reverse("nonconformance-trends"), {"months": "x"}))
    assert "31 days" in words(visit("owner").get(reverse("nonconformances")))


@pytest.mark.parametrize(
    ("check", "kind"),
    [
        ("strength.design", "strength"),
        ("strength.release.machine", "supplies"),
        ("dimension.surface", "defects"),
        ("as_built.3.release.compression", "as-built"),
        ("signed.release", "records"),
        ("strand.7.elongation", "stressing"),
        ("batch.surface.slump", "concrete"),
        ("batch.load.2.instrument.7", "supplies"),
        ("unheard.of", "other"),
    ],
)
def test_a_checks_id_gives_its_kind(check, kind):
    assert kind_of(check) == kind


def test_no_label_or_topic_is_too_long_to_raise(crew, cast):
    checks = [Check.that(f"{'x' * 500}.{number}", "y" * 500, False) for number in range(2)]
    with writing():
        for check in checks:
            services.raise_failed(crew.technician.person, [check], cast, cast.live_pieces(), Hold.SHIPPING, "x" * 500)
    raised = NonConformance.objects.get()
    assert raised.checks == checks and raised.title.startswith("Not met: ") and raised.title.endswith("y…, and 1 more")


def test_the_api_gives_an_owner_every_disposition_and_the_evidence(crew, cast, procedure, api):
    check, owner = Check.that("strength.design", "Strong", False), Signer(Person.objects.get(username="owner"))
    with writing():
        raised = services.raise_failed(crew.technician.person, [check], cast, cast.live_pieces(), Hold.SHIPPING, "t")
    services.concur(signer=owner, nonconformance=decide(crew, raised), agreed=False, concurrence="Patch it.")
    by_repair(crew, raised, procedure)
    found = api("owner").get(f"/api/v1/nonconformances/{raised.pk}/history/").json()
    assert [one["evidence"] for one in found["findings"]] == [f"the checks of {cast}"]
    first, second = found["rounds"]
    assert (first["disposition"], first["concurrence"], first["procedure"]) == ("accept", "Patch it.", None)
    assert (second["disposition"], second["concurred"], second["procedure"]["name"]) == ("repair", None, "Patch")
