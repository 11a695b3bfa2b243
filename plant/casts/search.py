"""Finding pieces without reading them all."""

import re

from django.db.models import Q, QuerySet

from core.queries import ids_of
from design.jobs.models import Job
from design.marks.models import Mark, Revision
from plant.casts.models import Cast, Piece, Stage

_SERIAL = re.compile(r"c?([0-9]{1,9})(?:-([0-9]{0,3}))?", re.IGNORECASE)


def matching(word: str) -> Q:
    """A serial number or its cast's part; part of a mark, of a job's number or of a place in the yard; or a stage."""
    in_yard = Piece.objects.filter(stage=Stage.RELEASED, location__icontains=word)
    marks, jobs = ids_of(Mark.objects.filter(name__icontains=word)), ids_of(Job.objects.filter(number__icontains=word))
    found = any_of(pk=in_yard, revision=Revision.objects.filter(mark__in=marks), cast=Cast.objects.filter(job__in=jobs))
    if word.lower() in Stage.values:
        found |= Q(stage=word.lower())
    if serial := _SERIAL.fullmatch(word):
        found |= Q(cast=int(serial[1]), **({"place": int(serial[2])} if serial[2] else {}))
    return found


def any_of(**among: QuerySet) -> Q:
    """Each is a column of the piece's own, so that the database can take each from its index."""
    return Q(*((f"{name}__in", rows.values("pk")) for name, rows in among.items()), _connector=Q.OR)
