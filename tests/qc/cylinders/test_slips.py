"""A slip at the testing machine is questioned, and a failure is never saved in silence."""

from django.urls import reverse

from qc.nonconformance.models import NonConformance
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
