from datetime import date
from itertools import groupby

from core import clock
from core.checks import Check
from core.errors import BadInput, Refused
from core.ledger.writing import record, service
from core.people.models import Person, Plant
from core.roles import Role
from plant.casts.models import Hold, Piece
from plant.resources import services as resources
from plant.resources.checks import not_recalled
from plant.resources.models import Instrument, Lot, Pack
from qc.nonconformance.raising import raise_checks
from qc.recalls.models import Recall, Suspect
from qc.recalls.tracing import Touch, touched


@service(Role.ENGINEER, Role.MANAGER)
def recall(*, by: Person, suspect: Suspect, reason: str, since: date | None = None, whole_heat: bool = False) -> Recall:
    """Take it out of use, and hold every piece that it touched, shipped or not. `since` is for an instrument."""
    if not reason.strip():
        raise BadInput("Say what was found.", field="reason")
    if not isinstance(suspect, Instrument):
        since = None
    elif since is None or not date(1990, 1, 1) <= since <= Plant.current().day():
        raise BadInput("Give a day that is past, or today.", field="since")
    made = Recall.of(suspect, reason=reason, since=since, whole_heat=whole_heat and isinstance(suspect, Pack))
    made.raised_by, made.raised_at = by, clock.now()
    if isinstance(suspect, Instrument) and since:
        earlier = suspect.recalls.filter(since__lte=since).order_by("pk").last()
        if earlier and not suspect.calibrations.filter(void_from=None).exists():
            raise Refused(f"{suspect} is recalled already, by {earlier}.")
    elif not still_in_use(made):
        raise Refused(f"{made.what} is recalled already.")
    record(made, "recall.raised", by)
    if isinstance(suspect, Instrument) and since:
        resources.note_wrong_since(by, suspect, since, f"{made}: {reason}")
    hold_touched(by, made)
    return made


def still_in_use(made: Recall) -> list[Pack | Lot]:
    return [one for one in made.suspects() if not isinstance(one, Instrument) and not one.recalled]


def not_yet_held(made: Recall) -> list[Touch]:
    held = set(Piece.objects.filter(nonconformances__topic=made.topic).values_list("pk", flat=True))
    return [touch for touch in touched(made) if touch.piece.pk not in held]


def hold_touched(by: Person, made: Recall) -> None:
    """One non-conformance for each cast. It stops the first hold point in question, which flags the signatures."""
    for material in still_in_use(made):
        resources.note_recalled(by, material)
    note = f"{made.what}{f', wrong since {made.since}' if made.since else ''}: {made.reason}"
    check = Check.that(made.topic, f"Clear of recall {made.number}: {made.what}", False, note=note)
    for _, some in groupby(not_yet_held(made), lambda touch: touch.piece.cast_id):
        touches = list(some)
        stops = min((touch.hold for touch in touches), key=Hold.values.index)
        through = ", ".join(sorted({kind for touch in touches for kind in touch.through}))
        pieces, words = [touch.piece for touch in touches], f"{note}\nFound through: {through}."
        # Pre-pour checks the built-in lots too, and one decision should settle both.
        also = [not_recalled(one) for one in made.suspects() if isinstance(one, Lot) and stops == Hold.PRE_POUR]
        raise_checks(by, [check, *also], made, pieces, stops, made.topic, words)
