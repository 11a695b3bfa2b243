"""The truck's part of the shipping hold point."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from core.checks import Check
from core.people.models import Plant
from core.units import Measure, show
from qc.holds.as_built import AsBuilt
from qc.holds.evidence.need import Need
from qc.holds.models import Load
from qc.nonconformance.models import Disposition, NonConformance, State, Trial

PLAN, CONDITIONS, HAULING = "Load", "Conditions", "Hauling as built"
_NEAR = 0.5
"""Inches. A support that was typed in other units is still the same support."""


def needs(built: AsBuilt, raised: Sequence[NonConformance]) -> Iterator[Need]:
    load, plan = built.load, reverse("piece-load", args=[built.piece.pk])
    label = "The rig, the supports and the day are recorded"
    if load is None:
        yield Need(PLAN, plan, [Check.that("load.planned", label, None)], firm=True)
        return
    left, right = (show(end, Measure.SPAN, built.piece.job.system) for end in load.overhangs)
    words = f"On {load.rig}, with supports {left} and {right} from the ends."
    due = load.ships_on <= Plant.current().day()
    note = f"It is planned for {load.ships_on}.{'' if due else ' Sign on that day, or change the plan.'}"
    checks = [
        Check.that("load.planned", label, True, note=words),
        Check.that("load.day", "The day of shipping has come", due or None, note=note),
    ]
    yield Need(PLAN, plan, checks, [load, load.rig], firm=True)
    if conditions := [check for one in raised if (check := _condition(one, load, words))]:
        yield Need(CONDITIONS, plan, conditions)
    yield Need(HAULING, plan, built.hauling())


def _condition(decided: NonConformance, load: Load, words: str) -> Check | None:
    """A disposition that rests on a trial of another rig or other supports holds only on those."""
    if decided.status != State.CLOSED or decided.disposition == Disposition.REJECT:
        return None
    tried = [trial for trial in decided.frozen_trials if "load" in trial.changes]
    if not tried:
        return None
    note = f"It rests on: {'; or '.join(trial.summary for trial in tried)}. {words}"
    holds = any(_as_tried(trial, load) for trial in tried)
    return Check.that(
        f"load.as_tried.{decided.pk}", f"The load is as the disposition of {decided} assumed", holds, note=note
    )


def _as_tried(trial: Trial, load: Load) -> bool:
    tried = trial.changes["load"]
    return (
        trial.changes.get("rig", load.rig_id) == load.rig_id
        and load.rig.roll_stiffness >= tried["roll_stiffness"] * (1 - 1e-9)
        and all(abs(planned - end) <= _NEAR for planned, end in zip(load.overhangs, tried["supports"], strict=True))
    )
