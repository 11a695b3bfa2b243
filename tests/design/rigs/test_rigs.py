import pytest
from django.urls import reverse
from pytest import approx

from core.errors import BadInput
from design.rigs import calc
from design.rigs.services import save_rig
from tests.helpers import hidden, words


def readings(*rows):
    return [calc.Reading(*row) for row in rows]


def test_the_stiffness_is_the_mean_of_moment_over_tilt():
    # 50 kip at 10 in tilts 2 in 100: 500/0.02 = 25,000. At 20 in the other way, 5 in 100: 1,000/0.05 = 20,000.
    found = calc.tilts(50, 100, readings((10, -1, 1), (-20, 3, -2)))
    assert calc.roll_stiffness(found) == approx(22_500, rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        ([(10, -1, 1), (20, -2, 2)], "readings"),
        ([(10, -1, 1), (-10, -1, 1)], "readings[2]"),
        ([(10, 1, 1), (-10, 1, -1)], "readings[1]"),
        ([(0, 0, 0), (10, -1, 1)], "readings[1].eccentricity"),
    ],
)
def test_readings_that_cannot_be_true_are_named(rows, field):
    with pytest.raises(BadInput) as error:
        calc.tilts(50, 100, readings(*rows))
    assert error.value.field == field


def test_tilt_tests_set_the_rigs_stiffness(crew, manager, visit, api):
    rig = save_rig(by=manager, name="Rig", roll_stiffness=90_000)
    client, url = visit("technician"), reverse("tilt-test-new", args=[rig.pk])
    assert "no tilt test stands behind it" in words(client.get(rig.get_absolute_url()))
    rows = {"readings-1-eccentricity": "10", "readings-1-left": "-1", "readings-1-right": "1",
            "readings-2-eccentricity": "-10", "readings-2-left": "1", "readings-2-right": "-1"}  # fmt: skip
    typed = hidden(client.get(url)) | rows | {"vehicle": "trailer", "load": "50", "gauge": "100"}
    assert "The tractor has not been tested" in words(client.post(url, typed, follow=True))
    client.post(url, typed | {"vehicle": "tractor", "load": "30"})
    rig.refresh_from_db()
    assert rig.roll_stiffness == approx(25_000 + 15_000, rel=1e-3)

    first = rig.tilt_tests.earliest("pk")
    answer = api("engineer").post(f"/api/v1/tilt-tests/{first.pk}/correct/", {"load": 40, "reason": "Misread."})
    assert answer.status_code == 201, answer.data
    rig.refresh_from_db()
    assert rig.roll_stiffness == approx(20_000 + 15_000, rel=1e-3)
    with pytest.raises(BadInput, match="Only a new test"):
        save_rig(by=manager, rig=rig, version=rig.version, roll_stiffness=50_000)
