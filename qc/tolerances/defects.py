"""The services that place a defect on a piece, and keep its photos."""

from datetime import datetime
from typing import Any

from django.db.models import Max

from core.doubts import Doubt
from core.errors import BadInput, Refused
from core.ledger.attachments import Upload, attach
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from core.units import Measure, show
from plant.casts import services as casts
from plant.casts.models import Hold, Piece
from qc.nonconformance.services import flag_signed, raise_failed
from qc.tolerances import photos
from qc.tolerances.checks import defect_check
from qc.tolerances.models import Defect, Exposure, Face, Photo

UNLIKELY_CRACK = 0.06
"""Inches. A width read in millimetres from a crack card and typed as inches is above this."""
_SLACK = 0.5


@service(*QC)
def record_defect(
    *,
    by: Person,
    piece: Piece,
    found_at: datetime | None = None,
    photo: Upload | None = None,
    file: Upload | None = None,
    corrects: Defect | None = None,
    reason: str = "",
    question: bool = False,
    **found: Any,
) -> Defect:
    number = corrects.number if corrects else 1 + (piece.defects.aggregate(last=Max("number"))["last"] or 0)
    defect = Defect(piece=piece, number=number, found_at=casts.after_pour(piece.cast, found_at, "found_at"), **found)
    _require_on_the_piece(defect)
    if defect.is_crack == (defect.width is None):
        raise BadInput("Measure the crack's width." if defect.is_crack else "Only a crack has a width.", field="width")
    uploads = _checked(photo, file)
    if question and defect.width and defect.width > UNLIKELY_CRACK:
        width = show(defect.width, Measure.FINE_LENGTH, piece.job.system)
        raise Doubt(f"{width} is very wide for a crack. Check the unit and the decimal point.", field="width")
    record_fact(defect, by, corrects, reason)
    _keep(by, defect, uploads)
    check = defect_check(defect, Exposure.of(piece.job))
    raise_failed(by, [check], defect, [piece], Hold.SHIPPING, check.id)
    if corrects:
        flag_signed(by, defect, [piece], Hold.SHIPPING)
    return defect


@service(*QC)
def add_photo(*, by: Person, defect: Defect, photo: Upload | None = None, file: Upload | None = None) -> Photo:
    if not (uploads := _checked(photo, file)):
        raise BadInput("Take a photo, or choose a file.", field="photo")
    return _keep(by, defect, uploads)[-1]


def _require_on_the_piece(defect: Defect) -> None:
    design, system = defect.piece.design, defect.piece.job.system
    if defect.face in (Face.LIVE, Face.DEAD):
        defect.along = None
    elif defect.along is None:
        raise BadInput("Tap the drawing, or type how far along it is.", field="along")
    elif defect.along > design.length + _SLACK:
        raise BadInput(f"The piece is only {show(design.length, Measure.SPAN, system)} long.", field="along")
    flat = defect.face in (Face.TOP, Face.SOFFIT)
    extent = design.section.width if flat else design.section.depth
    if defect.across > extent + _SLACK:
        size = show(extent, Measure.LENGTH, system)
        raise BadInput(f"The piece is only {size} {'wide' if flat else 'deep'}.", field="across")


def _checked(photo: Upload | None, file: Upload | None) -> list[tuple[Upload, str]]:
    given = [(one, photos.content_type(one, name)) for name, one in (("photo", photo), ("file", file)) if one]
    return [(photos.named(one, kind), kind) for one, kind in given]


def _keep(by: Person, defect: Defect, uploads: list[tuple[Upload, str]]) -> list[Photo]:
    kept = Photo.objects.filter(defect__piece=defect.piece_id, defect__number=defect.number)
    if uploads and kept.count() + len(uploads) > photos.MOST_PER_DEFECT:
        raise Refused(f"A defect can have at most {photos.MOST_PER_DEFECT} photos.")
    return [
        record_fact(Photo(defect=defect, attachment=attach(upload, by, defect.chain_name()), content_type=kind), by)
        for upload, kind in uploads
    ]
