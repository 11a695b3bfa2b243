"""Which records belong to a piece, and which plant-wide ones they rest on. It goes by the models' own links."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q

from core.ledger.models import Attachment, Entry
from core.ledger.reading import is_plant_wide, kinds, named_in, relations
from core.ledger.records import PLANT_CHAIN, Recorded
from core.people.models import Owner, Person, Plant
from design.marks.models import Revision
from plant.casts.models import Cast, Piece
from plant.resources.models import Calibration, Instrument

Ids = dict[type[Recorded], set[int]]
Key = tuple[type[Recorded], int]
History = list[tuple[Entry, dict[str, Any]]]


def own_rows(model: type[Recorded], piece: Piece) -> Q | None:
    """The rows about this piece, its cast or its design, but not those that name only its neighbours."""
    anchors: dict[Any, int] = {Piece: piece.pk, Cast: piece.cast_id, Revision: piece.revision_id}
    step, way, narrowed, others = model, "", Q(), list[Q]()
    for name in filter(None, (model.job_path or "").split("__")):
        if step in anchors:
            return reduce(or_, others, Q(**{f"{way}pk": anchors[step]}) & narrowed)
        for link, other in relations(step).items():
            if link != name and other is Piece:
                narrowed &= Q(**{f"{way}{link}": piece.pk}) | Q(**{f"{way}{link}": None})
                others.append(Q(**{f"{way}{link}": piece.pk}))
            elif link != name and other is Cast and not way and relations(step)[name].job_path == "":
                others.append(Q(**{link: piece.cast_id}))
        step, way = relations(step)[name], f"{way}{name}__"
    return reduce(or_, others) if others else None


def follows(source: type[Recorded], target: type[Recorded]) -> bool:
    """People are named and no more, and a plant-wide record's links to jobs are other owners' business."""
    return target not in (Person, Owner, Piece, Cast) and not (is_plant_wide(source) and target.job_path is not None)


def entries_about(wanted: Ids, chains: Collection[str]) -> Iterator[tuple[Entry, dict[str, Any]]]:
    """The entries of these records, and of those that they name or ever named, as far as these chains go."""
    seen: Ids = defaultdict(set)
    while wanted := {model: new for model, ids in wanted.items() if (new := ids - seen[model])}:
        named: Ids = defaultdict(set)
        for model, ids in wanted.items():
            seen[model] |= ids
            for entry in Entry.objects.filter(kind=model._meta.label_lower, record_id__in=ids).order_by("number"):
                if entry.chain in chains:
                    content = json.loads(entry.content)
                    yield entry, content
                    for other, pk in named_in(model, content):
                        named[other] |= {pk} if follows(model, other) else set()
        wanted = named


def history(piece: Piece) -> History:
    """Every entry that bears on a piece, with its content, oldest first."""
    wanted: Ids = {}
    for model in kinds().values():
        if (own := own_rows(model, piece)) is not None:
            wanted[model] = set(model._default_manager.filter(own).order_by().values_list("pk", flat=True))
    chains = (piece.chain_name(), PLANT_CHAIN)
    found = list(entries_about(wanted, chains))
    found += entries_about({Calibration: _calibrations(found)}, chains)
    return sorted({one[0].pk: one for one in found}.values(), key=lambda one: (one[0].at, one[0].pk))


def _calibrations(found: History) -> set[int]:
    """A test names its instrument only. These are the calibrations that it had when the test was recorded."""
    plant, used = Plant.current(), set()
    for entry, content in found:
        if entry.chain != PLANT_CHAIN:
            day = plant.day(entry.at)
            used |= {(pk, day) for model, pk in named_in(kinds()[entry.kind], content) if model is Instrument}
    made = Calibration.objects.filter(instrument__in={pk for pk, _ in used}).order_by("calibrated_on", "pk")
    dated = list(made.values_list("pk", "instrument", "calibrated_on"))
    by_then = ([pk for pk, own, on in dated if own == instrument and on <= day] for instrument, day in used)
    return {earlier[-1] for earlier in by_then if earlier}


def file_of(piece: Piece, asked: str) -> Attachment | None:
    named = (entry.record_id for entry, _ in history(piece) if kinds()[entry.kind] is Attachment)
    return Attachment.objects.filter(pk__in=[pk for pk in named if str(pk) == asked]).first()
