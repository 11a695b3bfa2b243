from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from core import clock
from core.errors import BadInput, Refused
from core.ledger import canonical
from core.ledger.writing import Stale, record, require_version, service
from core.people.models import Person
from core.roles import STAFF
from design.jobs.models import Job
from design.marks.models import Mark, Revision
from plant.casts import layout
from plant.casts.models import GIVEN_UP, MOST_DAYS, Cast, Hold, Piece, Stage
from plant.casts.schedule import bookings, recount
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
    days: int = 1,
    on_anchors: bool = True,
) -> Cast:
    """One piece for each of `marks`, from the live end, at the mark's approved revision."""
    if any(mark.job_id != job.pk for mark in marks):
        raise BadInput("Every mark must be of this job.", field="marks")
    cast = Cast(job=job, bed=bed, mix=mix, pour_date=pour_date, days=days, gap=gap, on_anchors=on_anchors)
    cast.lead = lead
    revisions = approved_revisions(marks)
    starts = _place(cast, revisions)
    record(cast, "cast.laid_out", by)
    for place, (revision, start) in enumerate(zip(revisions, starts, strict=True), 1):
        piece = Piece(cast=cast, revision=revision, serial=f"{cast.number}-{place}", place=place, start=start)
        piece.replaces = to_recast(revision.mark).first()
        record(piece, "piece.planned", by)
    recount(mark.pk for mark in marks)
    return cast


@service(*STAFF)
def lay_out_again(*, by: Person, cast: Cast, version: str, **fields: Any) -> Cast:
    """Change a planned cast, and bring its pieces up to their marks' approved revisions."""
    _require_planned(cast, version)
    pieces = cast.laid_pieces()
    revisions = approved_revisions([piece.revision.mark for piece in pieces])
    before = _spacing(cast, [piece.revision for piece in pieces])
    for name, value in fields.items():
        setattr(cast, name, value)
    starts = _place(cast, revisions)
    # Pieces that were placed by hand stay where they are when only the day or the mix changes.
    if _spacing(cast, revisions) == before and pieces[-1].start + pieces[-1].design.length <= cast.bed.length:
        starts = [piece.start for piece in pieces]
    for piece, revision, start in zip(pieces, revisions, starts, strict=True):
        if (piece.revision, piece.start) != (revision, start):
            piece.revision, piece.start = revision, start
            record(piece, "piece.changed", by)
    return record(cast, "cast.changed", by)


@service(*STAFF)
def arrange(*, by: Person, cast: Cast, starts: Sequence[float], version: str) -> Cast:
    """Set where each piece starts, in their order from the live end."""
    _require_planned(cast, cast.version)
    pieces = cast.laid_pieces()
    if version != arrangement(cast):
        raise Stale("Someone changed this layout while you were working on it. Open it again.")
    if len(starts) != len(pieces):
        raise BadInput(f"Give a place for each of the {len(pieces)} pieces.", field="starts")
    layout.require_room([piece.design.length for piece in pieces], starts, cast.bed.length, cast.job.system)
    for piece, start in zip(pieces, starts, strict=True):
        if abs(piece.start - start) > 1e-6:
            piece.start = start
            record(piece, "piece.changed", by)
    return cast


def arrangement(cast: Cast) -> str:
    """A version of the cast that also changes when a piece moves."""
    return canonical.digest([cast.version, sorted(piece.version for piece in cast.pieces.all())])


@service(*STAFF)
def copy(*, by: Person, cast: Cast, pour_date: date, bed: Bed) -> Cast:
    pieces = list(cast.pieces.select_related("revision__mark").order_by("place"))
    same = {name: getattr(cast, name) for name in ("job", "gap", "lead", "days", "on_anchors")}
    mix = Mix.objects.get(name=cast.mix.name, superseded=False)
    new = lay_out(by=by, bed=bed, mix=mix, pour_date=pour_date, marks=[one.revision.mark for one in pieces], **same)
    if _spacing(new, [one.revision for one in new.laid_pieces()]) == _spacing(cast, [one.revision for one in pieces]):
        arrange(by=by, cast=new, starts=[piece.start for piece in pieces], version=arrangement(new))
    return new


@service(*STAFF)
def cancel(*, by: Person, cast: Cast) -> Cast:
    if cast.stage not in (Stage.PLANNED, Stage.CLEARED):
        raise Refused("Only a cast that was not poured can be cancelled. Reject poured pieces by a non-conformance.")
    _move(by, cast, Stage.CANCELLED)
    recount(cast.pieces.values_list("revision__mark", flat=True))
    return cast


def to_recast(mark: Mark) -> QuerySet[Piece]:
    """The mark's rejected pieces that no other replaces yet, oldest first."""
    return Piece.objects.filter(revision__mark=mark, stage=Stage.REJECTED, replaced_by=None).order_by("pk")


def approved_revisions(marks: Sequence[Mark]) -> list[Revision]:
    if not 0 < len(marks) <= MOST_PIECES:
        raise BadInput(f"A cast has from 1 to {MOST_PIECES} pieces.", field="marks")
    found = {}
    for mark in set(marks):
        if (revision := mark.approved()) is None:
            raise BadInput(f"Mark {mark} has no approved revision.", field="marks")
        found[mark] = revision
    return [found[mark] for mark in marks]


def anchors_of(bed: Bed) -> layout.Anchors | None:
    return layout.Anchors(bed.first_anchor, bed.anchor_spacing) if bed.anchor_spacing else None


def starts_of(cast: Cast, revisions: Sequence[Revision]) -> list[float]:
    designs, bed = [revision.design for revision in revisions], cast.bed
    layout.require_one_line(designs)
    starts = layout.starts([design.length for design in designs], bed.length, cast.gap, cast.lead, cast.job.system)
    if cast.on_anchors and (anchors := anchors_of(bed)) and layout.harp_points(designs[0]):
        return layout.starts_on_anchors(designs, starts, bed.length, cast.gap, anchors, cast.lead is not None)
    return starts


def _spacing(cast: Cast, revisions: Sequence[Revision]) -> object:
    shapes = [(revision.design.length, layout.harp_points(revision.design)) for revision in revisions]
    return cast.bed_id, cast.gap, cast.lead, cast.on_anchors, shapes


def _require_planned(cast: Cast, version: str) -> None:
    require_version(cast, version)
    if cast.stage != Stage.PLANNED:
        raise Refused("Only a cast that is still planned can be changed.")


def _place(cast: Cast, revisions: Sequence[Revision]) -> list[float]:
    if not 1990 <= cast.pour_date.year <= clock.now().year + 5:
        raise BadInput("This date cannot be right. Check the year.", field="pour_date")
    if not 1 <= cast.days <= MOST_DAYS:
        raise BadInput(f"A cast has its bed for 1 to {MOST_DAYS} days.", field="days")
    for other in bookings(cast.pour_date, cast.last_day, bed=cast.bed):
        if other.pk != cast.pk:
            when = f"from {other.pour_date} to {other.last_day}" if max(other.days, cast.days) > 1 else "on that day"
            raise BadInput(f"{other} has {cast.bed} {when}.", field="pour_date")
    cast.pretensioned = bool(revisions[0].design.strand_area)
    return starts_of(cast, revisions)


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
    piece.stage, piece.shipped_at, piece.location = Stage.SHIPPED, clock.now(), ""
    record(piece, "piece.shipped", by)


def note_rejected(by: Person, pieces: Sequence[Piece]) -> None:
    for piece in pieces:
        if piece.stage not in GIVEN_UP:
            piece.stage = Stage.REJECTED
            record(piece, "piece.rejected", by)
    recount(piece.revision.mark_id for piece in pieces)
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
