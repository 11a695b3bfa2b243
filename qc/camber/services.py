from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.urls import reverse

from core import clock
from core.background import runs
from core.background.models import Run, State
from core.checks import Check
from core.doubts import Doubt
from core.errors import BadInput
from core.ledger.writing import record, record_fact, require_version, service
from core.people.models import Person
from core.roles import QC, STAFF
from core.units import Measure, show
from design.jobs.models import Job
from plant.casts import services as casts
from plant.casts.models import GIVEN_UP, Hold, Piece
from plant.resources.models import Mix
from qc.camber import calc, checks, upkeep
from qc.camber.models import FLANGES, LEVELS, CamberReading, Span
from qc.nonconformance.services import flag_signed, raise_failed

MOST_IN_A_SPAN = 40
_UNLIKELY_SWEEP = 3
"""Times its tolerance."""


@service(*QC)
def record_camber(
    *,
    by: Person,
    piece: Piece,
    measured_at: datetime | None = None,
    corrects: CamberReading | None = None,
    reason: str = "",
    question: bool = False,
    **found: Any,
) -> CamberReading:
    """With `question`, an unlikely reading raises `Doubt`."""
    cast = piece.cast
    reading = worked_out(piece, measured_at, found)
    # A piece has no camber until its strands are cut.
    in_order = cast.released_at is not None and not clock.before(reading.measured_at, cast.released_at)
    if question and (doubts := _doubts(reading, in_order)):
        raise Doubt(" ".join(doubts.values()), field=next(iter(doubts)))
    record_fact(reading, by, corrects, reason)
    for check in checks.reading_checks(reading):
        raise_failed(by, [check], reading, [piece], Hold.SHIPPING, check.id)
    sequence = Check.that("release.sequence", "Release was signed before camber was read", in_order)
    raise_failed(by, [sequence], reading, cast.live_pieces(), Hold.SHIPPING, sequence.id)
    if corrects:
        flag_signed(by, reading, [piece], Hold.SHIPPING)
    return reading


def worked_out(piece: Piece, measured_at: datetime | None, found: dict[str, Any]) -> CamberReading:
    """An unsaved reading, with its camber from any levels and its sweep from any flanges."""
    reading = CamberReading(piece=piece, measured_at=casts.after_pour(piece.cast, measured_at, "measured_at"), **found)
    if reading.dunnage > 0.3 * piece.design.length:
        raise BadInput("This is too far in to be right for a piece of this length.", field="dunnage")
    if levels := _all_or_none(found, LEVELS, "Enter all three level readings."):
        if reading.method == "string":
            raise BadInput("Say whether the three readings are of a rod or are heights.", field="method")
        camber = calc.from_levels(*levels, rod=reading.method == "rod")
        _require_same(found, "camber", camber, "the three readings", piece)
        if not -12 <= camber <= 24:
            shown = show(camber, Measure.LENGTH, piece.job.system)
            raise BadInput(
                f"These give a camber of {shown}, which cannot be right. Check the unit.", field="level_middle"
            )
        reading.camber = camber
    elif found.get("camber") is None:
        raise BadInput("Enter the camber, or three level readings.", field=_camber_field(reading))
    if flanges := _all_or_none(found, FLANGES, "Enter the sweep of both flanges."):
        _require_same(found, "sweep", max(flanges), "the two flanges", piece)
        reading.sweep = max(flanges)
    elif found.get("sweep") is None:
        raise BadInput("Enter the sweep, or 0 if there is none.", field="sweep")
    return reading


def _all_or_none(found: dict[str, Any], names: Sequence[str], words: str) -> list[float]:
    empty = [name for name in names if found.get(name) is None]
    if 0 < len(empty) < len(names):
        raise BadInput(words, field=empty[0])
    return [] if empty else [found[name] for name in names]


def _require_same(found: dict[str, Any], name: str, worked: float, source: str, piece: Piece) -> None:
    if found.get(name) is not None and abs(found[name] - worked) > 1 / 16:
        shown = show(worked, Measure.LENGTH, piece.job.system)
        raise BadInput(f"This differs from the {shown} that {source} give. Leave one or the other out.", field=name)


def _camber_field(reading: CamberReading) -> str:
    return "camber" if reading.method == "string" else "level_middle"


def _doubts(reading: CamberReading, in_order: bool) -> dict[str, str]:
    piece, system, doubts = reading.piece, reading.piece.job.system, {}
    if not in_order:
        doubts["measured_at"] = "Release was not signed at this time, so saving this raises a non-conformance."
    expected = checks.predicted(piece, reading.measured_at, reading.dunnage)
    if words := calc.doubt(reading.camber, expected, system):
        doubts[_camber_field(reading)] = f"A camber of {words}"
    if (margin := checks.allowed(piece, "sweep")) and reading.sweep > max(1, _UNLIKELY_SWEEP * margin[1]):
        name = "sweep" if reading.top_sweep is None else "top_sweep"
        doubts[name] = f"A sweep of {show(reading.sweep, Measure.LENGTH, system)} is far beyond its tolerance."
    if reading.dunnage > 0.15 * piece.design.length:
        doubts["dunnage"] = f"Dunnage {show(reading.dunnage, Measure.SPAN, system)} from each end is a long way in."
    if piece.shipped_at and reading.measured_at > piece.shipped_at:
        doubts["measured_at"] = f"{piece} had shipped by this time. Is it the right piece?"
    return doubts


@service(*STAFF)
def save_span(
    *,
    by: Person,
    job: Job,
    name: str,
    erection_date: date,
    pieces: Sequence[Piece],
    ship_date: date | None = None,
    plan_camber: float | None = None,
    own_deck: bool = False,
    span: Span | None = None,
    version: str = "",
) -> Span:
    """`pieces` are in order, from left to right."""
    if span:
        require_version(span, version)
    if len(pieces) > MOST_IN_A_SPAN:
        raise BadInput(f"A span has at most {MOST_IN_A_SPAN} pieces.", field="pieces")
    taken = dict(
        Span.objects.filter(pieces__in=pieces).exclude(pk=span.pk if span else 0).values_list("pieces", "name")
    )
    for number, piece in enumerate(pieces, 1):
        problems = {
            "is of another job": piece.cast.job_id != job.pk,
            f"is {piece.stage}": piece.stage in GIVEN_UP,
            "is listed twice": piece in pieces[: number - 1],
            f"is in {taken.get(piece.pk)} already": piece.pk in taken,
        }
        if problem := next((words for words, holds in problems.items() if holds), ""):
            raise BadInput(f"{piece} {problem}.", field=f"pieces[{number}].piece")
    last = max(pieces, key=lambda piece: piece.cast.pour_date, default=None)
    for field, day in (("erection_date", erection_date), ("ship_date", ship_date or erection_date)):
        if last and day <= last.cast.pour_date:
            raise BadInput(f"This must be after {last} is poured, on {last.cast.pour_date}.", field=field)
        if not 1990 <= day.year <= clock.now().year + 10:
            raise BadInput("This date cannot be right. Check the year.", field=field)
    if ship_date and ship_date > erection_date:
        raise BadInput("This is after the erection date.", field="ship_date")
    event, span = ("span.changed", span) if span else ("span.added", Span(job=job))
    span.name, span.erection_date, span.ship_date = name, erection_date, ship_date
    span.plan_camber, span.own_deck, span.order = plan_camber, own_deck, [piece.pk for piece in pieces]
    record(span, event, by, pieces=pieces)
    upkeep.renew_outlook(span)
    return span


@service(*STAFF)
def refit(*, by: Person, mix: Mix) -> Run:
    """A fit is no record, so it has no ledger entry. Asking again while one is under way starts no second."""
    url = reverse("mix-camber", args=[mix.pk])
    under_way = Run.objects.filter(by=by, url=url, status__in=(State.WAITING, State.RUNNING)).first()
    return under_way or runs.start(upkeep.refit_now, by=by, title=f"Refit the camber of {mix}", url=url, mix=mix.pk)
