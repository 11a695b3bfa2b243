"""An engineer's trial: one piece as built, with something changed."""

from collections.abc import Mapping, Sequence
from typing import Any

from core import clock
from core.errors import BadInput, Refused
from core.ledger.writing import record, service
from core.people.models import Person
from core.roles import Role
from core.units import Measure, System, show
from design.rigs.models import Rig
from plant.casts.models import Piece
from qc.holds.as_built import AsBuilt
from qc.holds.comparison import Case
from qc.nonconformance.models import NonConformance, State, Trial

_WORDS = {
    "force": ("{} of the design force", Measure.PERCENT),
    "release_strength": ("{} at release", Measure.STRENGTH),
    "sweep": ("a sweep of {}", Measure.LENGTH),
    "lift_overhang": ("lift points {} from the ends", Measure.SPAN),
    "roll_axis_height": ("the roll axis {} above the top", Measure.LENGTH),
    "roll_stiffness": ("a roll stiffness of {}", Measure.ROLL_STIFFNESS),
}
_OF_THE_LOAD = {"rig", "roll_stiffness", "overhang", "right_overhang"}


def changes_of(
    missing: Sequence[Mapping[str, int]] = (), rig: Rig | None = None, **numbers: float | None
) -> dict[str, Any]:
    changes: dict[str, Any] = {name: value for name, value in numbers.items() if value is not None}
    if unknown := changes.keys() - _WORDS.keys() - _OF_THE_LOAD:
        raise BadInput("This cannot be tried.", field=min(unknown))
    if len({one["row"] for one in missing}) < len(missing):
        raise BadInput("Name each row once.", field="missing")
    if missing:
        changes["missing"] = sorted([one["row"], one["count"]] for one in missing)
    return changes | ({"rig": rig.pk} if rig else {})


def summary(changes: Mapping[str, Any], case: Case, system: System) -> str:
    parts = [f"{count} strand{'s' * (count > 1)} missing from row {row}" for row, count in changes.get("missing", ())]
    parts += [words.format(show(changes[key], unit, system)) for key, (words, unit) in _WORDS.items() if key in changes]
    if "rig" in changes:
        parts.append(f"hauled on {case.rig}")
    if changes.keys() & _OF_THE_LOAD:
        left, right = (show(end, Measure.SPAN, system) for end in case.haul.overhangs)
        parts.append(f"truck supports {left} and {right} from the ends")
    return ", ".join(parts) or "as built, with no change"


@service(Role.ENGINEER)
def attach_trial(*, by: Person, piece: Piece, nonconformance: NonConformance | None, **tried: Any) -> Trial:
    if nonconformance is None or piece not in nonconformance.pieces.all():
        raise BadInput("Choose one of this piece's non-conformances to attach it to.", field="nonconformance")
    if nonconformance.status != State.OPEN:
        raise Refused(f"{nonconformance} has had its disposition.")
    changes, built = changes_of(**tried), AsBuilt(piece)
    case = Case.of(built).changed(changes)
    if changes.keys() & _OF_THE_LOAD:
        stiffness = case.haul.roll_stiffness or built.spec.number("hauling.roll_stiffness")
        changes["load"] = {"roll_stiffness": stiffness, "supports": list(case.haul.overhangs)}
    trial = Trial(nonconformance=nonconformance, piece=piece, changes=changes, tried_by=by, tried_at=clock.now())
    trial.summary = summary(changes, case, piece.job.system)[:1000]
    trial.inputs = [[one.label, one.used or f"{one.designed} (as designed)"] for one in case.inputs()]
    trial.results = [
        check.as_json() | {"label": f"{check.label}, in the yard" if title == "Lifting in the yard" else check.label}
        for title, checks in case.results().items()
        for check in checks
    ]
    return record(trial, "trial.attached", by)
