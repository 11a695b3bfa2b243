import hashlib
from collections import Counter
from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from scipy.stats import chisquare

from plant.casts.models import Cast
from plant.resources.models import Calibration
from qc.audits import readiness, services
from qc.audits.sampling import draw
from tests.helpers import decide, words


def found(*topics):
    gaps = readiness.gaps(Cast.objects.all())
    return [(str(gap.subject), gap.check.id, gap.check.status) for gap in gaps if gap.topic in topics]


def test_each_gap_is_listed_until_it_is_closed(crew, manager, released, time, visit, api):
    cast, piece, technician = str(released), released.live_pieces()[0], crew.technician.person
    assert found("People", "Plant certificate") == [
        (cast, "person.pci", "missing"),
        (cast, "plant.certified", "missing"),
    ]

    # Strands were pulled on the 17th, the certificate's last day, and the cylinders were broken on the 18th.
    services.save_credential(by=manager, person=technician, kind="pci-1", issued_on=date(2021, 3, 17))
    year = {"issued_on": date(2026, 1, 1), "expires_on": date(2026, 12, 31)}
    services.save_plant_certificate(by=manager, category="B3", **year)
    assert found("People", "Plant certificate") == [(cast, "person.pci", "fail"), (cast, "plant.certified", "fail")]
    assert "The work was done on 2026-03-18" in words(visit("manager").get(reverse("audit")))
    services.save_credential(by=manager, person=technician, kind="pci-2", issued_on=date(2026, 3, 18))
    services.save_plant_certificate(by=manager, category="B4", **year)
    assert found("People", "Plant certificate", "Stressing", "Camber", "Non-conformances") == []

    time.advance(days=40)
    assert (cast, "strength.age.28", "missing") in found("Cylinders")
    assert (piece.serial, "camber.first", "missing") in found("Camber")
    crew.inspect(piece, length=1.5)
    raised = piece.nonconformances.get()
    assert found("Non-conformances") == [(str(raised), "nonconformance.closed", "fail")]
    page = " ".join(words(visit("manager").get(reverse("audit"), {"q": word})) for word in ("closed", "28-day"))
    assert "The non-conformance is not closed yet" in page and "The non-conformance is closed" not in page
    assert "Not on record: Age at the 28-day test" in page
    decide(crew, raised)
    Calibration.objects.filter(instrument=crew.jack).update(void_from=date(2026, 3, 17))
    assert found("Non-conformances", "Stressing") == [(cast, "jack.calibrated", "fail")]

    def count(**scope):
        return api("engineer").get("/api/v1/audit-gaps/", scope).data["count"]

    assert count(job=piece.job.pk) == count(start="2026-03-17", end="2026-03-17") > 0 == count(start="2026-03-18")
    assert "before the period's first day" in words(visit("manager").get("/audit/?start=2026-03-18&end=2026-03-01"))

    serials = sorted((one.serial for one in released.laid_pieces()), key=lambda one: sha256(f"41:{one}"))
    drawn = visit("owner").get(reverse("audit-sample"), {"job": piece.job.pk, "size": 2, "seed": "41"}).context["drawn"]
    assert ([one.serial for one in drawn.pieces], drawn.population) == (serials[:2], 3)


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_its_queries_do_not_grow_with_the_casts(crew, bed, mark, sheet):
    def queries():
        with CaptureQueriesContext(connection) as made:
            readiness.gaps(Cast.objects.all())
        return len(made)

    one = queries()
    crew.approve(crew.lay_out(bed, [mark], date(2026, 4, 1)))
    assert queries() == one


def test_every_piece_is_as_likely_to_be_drawn():
    serials = [f"C{number:04}-1" for number in range(20)]
    times = Counter(serial for seed in range(1000) for serial in draw(serials, 3, str(seed)))
    assert (sum(times.values()), len(times)) == (3000, 20)
    assert chisquare(list(times.values())).pvalue > 0.01
