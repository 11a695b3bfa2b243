"""Every gap that an auditor would find in some casts' records, and a sample of their pieces."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from core.checks import Check, Status
from core.errors import BadInput
from core.ledger.models import Signature
from core.ledger.reading import kinds, relations
from core.ledger.records import Fact, Recorded
from core.people.models import Credential, Person, Plant
from core.roles import QC
from design.marks.models import Revision
from plant.casts.models import Cast, Piece, Stage
from plant.resources.checks import calibration_holds
from plant.resources.models import Calibration
from qc.audits import sampling, standing
from qc.audits.models import PlantCertificate
from qc.camber.gaps import gaps as camber_gaps
from qc.cylinders.gaps import gaps as cylinder_gaps
from qc.nonconformance.models import NonConformance, State
from qc.pours.gaps import gaps as pour_gaps
from qc.tensioning.models import StrandReading

MOST_CASTS = 2000
Found = Iterable[tuple[Any, Check]]

# A check's label says what should be so, and a gap says what is.
_WORDS = {
    ("Stressing", Status.FAIL): "The jack was out of calibration on the day of stressing",
    ("Non-conformances", Status.FAIL): "The non-conformance is not closed yet",
    ("People", Status.FAIL): "Work was done with a lapsed certificate",
    ("People", Status.MISSING): "Work was done with no PCI certificate on record",
    ("Plant certificate", Status.FAIL): "The plant's certificate did not cover this pour",
    ("Plant certificate", Status.MISSING): "No certificate of the plant is on record",
}


@dataclass(frozen=True)
class Gap:
    topic: str
    subject: Recorded
    check: Check

    @property
    def kind(self) -> str:
        return self.subject._meta.label_lower

    @property
    def words(self) -> str:
        lacking = f"{'Not met' if self.check.failed else 'Not on record'}: {self.check.label}"
        return _WORDS.get((self.topic, self.check.status), lacking)


def _nonconformances(casts: QuerySet[Cast]) -> Found:
    for one in NonConformance.objects.filter(cast__in=casts).exclude(status=State.CLOSED).order_by("pk"):
        note = f"{one.title}. {one.get_status_display()}."
        yield one, Check.that("nonconformance.closed", "The non-conformance is closed", False, note=note)


def _jacks(casts: QuerySet[Cast]) -> Found:
    plant, days = Plant.current(), defaultdict(set)
    readings = StrandReading.current(sheet__cast__in=casts).order_by()
    for cast, calibration, at in readings.values_list("sheet__cast", "sheet__calibration", "read_at").iterator():
        days[cast, calibration].add(plant.day(at))
    calibrations = Calibration.objects.select_related("instrument").in_bulk({pk for _, pk in days})
    named = {cast.pk: cast for cast in casts.prefetch_related("job")}
    label = "The jack was in calibration on the day of stressing"
    for (cast, calibration), used in sorted(days.items()):
        for day in sorted(used):
            spec = named[cast].job.profile
            yield named[cast], calibration_holds("jack.calibrated", label, calibrations[calibration], day, spec)


def _plant(casts: QuerySet[Cast]) -> Found:
    plant, certificates = Plant.current(), list(PlantCertificate.objects.all())
    pieces = Piece.objects.filter(cast__in=casts).exclude(stage=Stage.CANCELLED)
    revisions = Revision.objects.filter(pk__in=pieces.values("revision"))
    categories = {one.pk: standing.category_needed(one.design) for one in revisions}
    needed = defaultdict(list)
    for pk, revision in pieces.values_list("cast", "revision").distinct():
        needed[pk].append(categories[revision])
    for cast in casts.filter(poured_at__isnull=False):
        if needed[cast.pk]:
            yield cast, standing.plant_certified(max(needed[cast.pk]), plant.day(cast.poured_at), certificates)


def _work(casts: QuerySet[Cast]) -> Iterator[tuple[int, int, datetime]]:
    """Who recorded or signed something about which cast, and when: from every kind of record that a cast has."""
    for model in kinds().values():
        path = model.job_path or ""
        if not f"__{path}".endswith("__cast__job"):
            continue
        to_cast = path.removesuffix("__job")
        rows = model._default_manager.filter(**{f"{to_cast}__in": casts}).order_by()
        if issubclass(model, Fact):
            yield from rows.values_list(to_cast, "recorded_by", "recorded_at").distinct().iterator()
        for name in (name for name, other in relations(model).items() if other is Signature):
            yield from rows.exclude(**{name: None}).values_list(to_cast, f"{name}__signer", f"{name}__at").iterator()


def _people(casts: QuerySet[Cast]) -> Found:
    plant, people = Plant.current(), Person.objects.filter(role__in=QC).in_bulk()
    held = defaultdict(list)
    for one in Credential.objects.all():
        held[one.person_id].append(one)
    days: dict[tuple[int, int], set[date]] = defaultdict(set)
    for cast, person, at in _work(casts):
        days[cast, person].add(plant.day(at))
    named = {cast.pk: cast for cast in casts}
    for (cast, person), worked in sorted(days.items()):
        if who := people.get(person):
            checks = (
                one for day in sorted(worked) for one in standing.qualified(who.name, who.role, held[person], day)
            )
            # One line for each certificate, on the first day that it did not hold.
            first = {check.id: check for check in reversed(list(checks)) if not check.passed}
            yield from ((named[cast], check) for check in first.values())


_SOURCES: dict[str, Callable[[QuerySet[Cast]], Found]] = {
    "Stressing": _jacks,
    "Pours": pour_gaps,
    "Cylinders": cylinder_gaps,
    "Camber": camber_gaps,
    "Non-conformances": _nonconformances,
    "People": _people,
    "Plant certificate": _plant,
}
TOPICS = tuple(_SOURCES)


def gaps(casts: QuerySet[Cast]) -> list[Gap]:
    if (count := casts.count()) > MOST_CASTS:
        raise BadInput(f"That is {count:,} casts, and {MOST_CASTS:,} can be checked at once. Shorten the period.")
    casts = casts.order_by("pk")
    found = (Gap(topic, *one) for topic, source in _SOURCES.items() for one in source(casts))
    return list(dict.fromkeys(gap for gap in found if not gap.check.passed))


@dataclass(frozen=True)
class Sample:
    seed: str
    population: int
    pieces: list[Piece]

    @property
    def ids(self) -> list[int]:
        return [piece.pk for piece in self.pieces]


def sample(casts: QuerySet[Cast], size: int, seed: str) -> Sample:
    """Of the pieces that were poured, the rejected ones too."""
    poured = Piece.objects.filter(cast__in=casts.filter(poured_at__isnull=False)).exclude(stage=Stage.CANCELLED)
    serials = sampling.draw(poured.values_list("serial", flat=True).iterator(), size, seed)
    pieces = poured.select_related("cast__job", "revision__mark").in_bulk(serials, field_name="serial")
    return Sample(seed, poured.count(), [pieces[serial] for serial in serials])
