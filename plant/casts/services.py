from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.db.models import QuerySet

from core import clock
from core.errors import BadInput, Refused
from core.ledger.writing import record, require_version, service
from core.people.models import Person
from core.roles import STAFF
from design.jobs.models import Job
from design.marks.models import Mark, Revision
from plant.casts import layout
from plant.casts.models import GIVEN_UP, Cast, Hold, Piece, Stage
from plant.resources.models import Bed, Mix

MOST_PIECES = 60


@service(*STAFF)
def lay_out(
    *,
    by: Person,
    job: Job,
    bed: Bed,
    mix: Mix,
    pour_date: date,
    marks: Sequence[Mark],
    gap: float,
    lead: float | None = None,
) -> Cast:
    """One piece for each of `marks`, from the live end, at the mark's approved revision."""
    if not 0 < len(marks) <= MOST_PIECES:
        raise BadInput(f"A cast has from 1 to {MOST_PIECES} pieces.", field="marks")
    if any(mark.job_id != job.pk for mark in marks):
        raise BadInput("Every mark must be of this job.", field="marks")
    cast = Cast(job=job, bed=bed, mix=mix, pour_date=pour_date, gap=gap)
    cast.lead = lead
    revisions = [_approved(mark) for mark in marks]
    starts = _place(cast, revisions)
    record(cast, "cast.laid_out", by)
    for place, (revision, start) in enumerate(zip(revisions, starts, strict=True), 1):
        piece = Piece(cast=cast, revision=revision, serial=f"{cast.number}-{place}", place=place, start=start)
        piece.replaces = to_recast(revision.mark).first()
        record(piece, "piece.planned", by)
    return cast


@service(*STAFF)
def lay_out_again(
    *, by: Person, cast: Cast, version: str, bed: Bed, mix: Mix, pour_date: date, gap: float, lead: float | None = None
) -> Cast:
    """Change a planned cast, and bring its pieces up to their marks' approved revisions."""
    require_version(cast, version)
    if cast.stage != Stage.PLANNED:
        raise Refused("Only a cast that is still planned can be changed.")
    cast.bed, cast.mix, cast.pour_date, cast.gap, cast.lead = bed, mix, pour_date, gap, lead
    pieces = cast.laid_pieces()
    revisions = [_approved(piece.revision.mark) for piece in pieces]
    for piece, revision, start in zip(pieces, revisions, _place(cast, revisions), strict=True):
        if (piece.revision, piece.start) != (revision, start):
            piece.revision, piece.start = revision, start
            record(piece, "piece.changed", by)
    return record(cast, "cast.changed", by)


@service(*STAFF)
def cancel(*, by: Person, cast: Cast) -> Cast:
    if cast.stage not in (Stage.PLANNED, Stage.CLEARED):
        raise Refused("Only a cast that was not poured can be cancelled. Reject poured pieces by a non-conformance.")
    return _move(by, cast, Stage.CANCELLED)


def to_recast(mark: Mark) -> QuerySet[Piece]:
    """The mark's rejected pieces that no other replaces yet, oldest first."""
    return Piece.objects.filter(revision__mark=mark, stage=Stage.REJECTED, replaced_by=None).order_by("pk")


def _approved(mark: Mark) -> Revision:
    revision = mark.approved()
    if revision is None:
        raise BadInput(f"Mark {mark} has no approved revision.", field="marks")
    return revision


def _place(cast: Cast, revisions: Sequence[Revision]) -> list[float]:
    if not 1990 <= cast.pour_date.year <= clock.now().year + 5:
        raise BadInput("This date cannot be right. Check the year.", field="pour_date")
    booked = Cast.objects.filter(bed=cast.bed, pour_date=cast.pour_date).exclude(stage__in=GIVEN_UP).exclude(pk=cast.pk)
    if other := booked.first():
        raise BadInput(f"{other} has {cast.bed} on that day.", field="pour_date")
    designs = [revision.design for revision in revisions]
    layout.require_one_line(designs)
    cast.pretensioned = bool(designs[0].strand_area)
    return layout.starts([design.length for design in designs], cast.bed.length, cast.gap, cast.lead, cast.job.system)


def own_pieces(cast: Cast, pieces: Iterable[Piece]) -> list[Piece]:
    listed = list(pieces)
    if not listed or any(piece.cast_id != cast.pk for piece in listed):
        raise BadInput("Choose one or more of this cast's pieces.", field="pieces")
    return listed


def require_not_cancelled(cast: Cast) -> None:
    if cast.stage == Stage.CANCELLED:
        raise Refused(f"{cast} was cancelled.")


def after_pour(cast: Cast, moment: datetime | None, field: str) -> datetime:
    """The time of something that can only have been done to hardened concrete."""
    moment = clock.past(moment, field)
    if cast.poured_at is None:
        raise Refused(f"No batch is logged for {cast}. Log the pour first.")
    if clock.before(moment, cast.poured_at):
        raise BadInput("This is before the concrete was placed.", field=field)
    return moment


# What follows is how the parts above write down what happened to a cast. They call it inside their own services.


def note_poured(by: Person, cast: Cast, first_placed: datetime) -> None:
    if cast.poured_at != first_placed:
        cast.poured_at = first_placed
        _move(by, cast, Stage.POURED if cast.stage in (Stage.PLANNED, Stage.CLEARED) else Stage(cast.stage))


def note_signed(by: Person, cast: Cast, hold: Hold) -> None:
    if hold == Hold.PRE_POUR:
        cast.cleared_at = clock.now()
        _move(by, cast, Stage.CLEARED if cast.stage == Stage.PLANNED else Stage(cast.stage))
    else:
        cast.released_at = clock.now()
        _move(by, cast, Stage.RELEASED)


def note_shipped(by: Person, piece: Piece) -> None:
    piece.stage, piece.shipped_at = Stage.SHIPPED, clock.now()
    record(piece, "piece.shipped", by)


def note_rejected(by: Person, pieces: Sequence[Piece]) -> None:
    for piece in pieces:
        if piece.stage not in GIVEN_UP:
            piece.stage = Stage.REJECTED
            record(piece, "piece.rejected", by)
    cast = Cast.objects.get(pk=pieces[0].cast_id)
    if cast.stage not in GIVEN_UP and not cast.live_pieces():
        _move(by, cast, Stage.REJECTED)


def _move(by: Person, cast: Cast, stage: Stage) -> Cast:
    event = f"cast.{stage}" if cast.stage != stage else "cast.changed"
    cast.stage = stage
    for piece in cast.pieces.exclude(stage__in=(stage, Stage.SHIPPED, *GIVEN_UP)):
        piece.stage = stage
        if stage == Stage.CANCELLED:
            piece.replaces = None
        record(piece, f"piece.{stage}", by)
    return record(cast, event, by)
