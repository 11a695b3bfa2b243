"""A slip at the testing machine is questioned, and a failure is never saved in silence."""

from datetime import timedelta

from django.urls import reverse

from qc.cylinders.services import correct_set, make_sets
from qc.nonconformance.models import NonConformance
from qc.pours.services import log_batch
from tests.helpers import words


def test_a_strength_typed_as_the_load_is_questioned_and_then_raised_aloud(crew, poured, visit):
    client, url = visit("technician"), reverse("breaks-new", args=[poured.pk])
    entry = {"purpose": "release", "machine": crew.machine.pk, "breaks-1-diameter": "6", "breaks-1-load": "6500"}
    # 6,500 lb on 28.27 in².
    assert "This gives 230 psi, far from the specified strength" in words(client.post(url, entry))
    assert not poured.strength_tests.exists()
    page = words(client.post(url, entry | {"confirmed": "on"}, follow=True))
    raised = NonConformance.objects.get(topic="strength.release")
    assert f"{raised} was raised, and stops release." in page


def test_a_set_says_when_the_pour_has_moved_from_under_its_due_time(crew, poured, visit):
    by, client, url = crew.technician.person, visit("technician"), reverse("cast-cylinders", args=[poured.pk])
    given = {"kind": "release", "count": 2, "size": "6x12", "curing": "piece"}
    made = make_sets(by=by, cast=poured, sets=[given])
    assert "time has changed" not in words(client.get(url))
    earlier = poured.poured_at - timedelta(hours=1)
    log_batch(by=by, cast=poured, ticket="0", volume=36**3, pieces=poured.live_pieces(), placed_at=earlier)
    # The crew made two sets with the pour.
    assert words(client.get(url)).count("time has changed") == 3
    renewed = correct_set(by=by, cast=poured, corrects=made, reason="The pour began earlier", **given)
    assert renewed.due_at == earlier + timedelta(hours=16)
    assert words(client.get(url)).count("time has changed") == 2
