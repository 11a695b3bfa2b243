"""The breaks that are due, and the casts that may come out low. Each is one indexed query."""

from datetime import datetime, time, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from core import clock
from core.people.models import Plant
from plant.casts.models import GIVEN_UP
from qc.cylinders.models import CylinderSet, Purpose, SetKind, StrengthTest
from qc.nonconformance.models import NonConformance

LOOK_BACK = timedelta(days=60)
"""What is older is no longer a task. The audit's list of gaps keeps it."""
AHEAD = timedelta(days=7)
"""How far past today the list of breaks looks."""


def end_of_today(plant: Plant) -> datetime:
    return datetime.combine(plant.day() + timedelta(days=1), time(), plant.zone)


def waiting() -> QuerySet[CylinderSet]:
    """Sets whose test is still to be made. A set kept for a retest waits only once design strength has failed."""
    answered = StrengthTest.current(
        cast=OuterRef("cast"), purpose=OuterRef("purpose"), broken_at__gte=OuterRef("opens_at")
    )
    low = NonConformance.objects.filter(cast=OuterRef("cast"), topic="strength.design")
    return (
        CylinderSet.current(discarded=False)
        .filter(~Exists(answered), ~Q(kind=SetKind.RESERVE) | Exists(low))
        .exclude(cast__stage__in=GIVEN_UP)
        .exclude(purpose__in=(Purpose.RELEASE, Purpose.STRIPPING), cast__released_at__isnull=False)
    )


def sets_due(until: datetime) -> QuerySet[CylinderSet]:
    return waiting().filter(due_at__gte=clock.now() - LOOK_BACK, due_at__lt=until).order_by("due_at", "pk")


def warnings() -> QuerySet[StrengthTest]:
    """Release tests that forecast a low design strength, with no later test to say more."""
    tests = StrengthTest.current(cast=OuterRef("cast"))
    later = tests.filter(Q(purpose=Purpose.DESIGN) | Q(purpose=Purpose.RELEASE, broken_at__gt=OuterRef("broken_at")))
    found = StrengthTest.current(warns=True, broken_at__gte=clock.now() - LOOK_BACK).filter(~Exists(later))
    return found.exclude(cast__stage__in=GIVEN_UP)
