from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from core import clock
from core.errors import BadInput, Refused
from core.ledger import attachments
from core.ledger.attachments import Upload
from core.ledger.signing import Signer, sign
from core.ledger.writing import record, service, writing
from core.people.models import Person
from core.roles import QC, Role
from plant.resources.models import Mix
from qc.curing.curves import checking
from qc.curing.curves.files import read_tests
from qc.curing.models import CheckingBreak, Curve
from qc.curing.strength import Basis, fit_all

MOST_TESTS = 500


@service(*QC)
def fit_curve(
    *,
    by: Person,
    mix: Mix,
    curing: str,
    basis: str = Basis.EQUIVALENT_AGE,
    form: str = "",
    tests: Sequence[Mapping[str, float]] = (),
    own: bool = False,
    shortfall: float = 10,
    file: Upload | None = None,
    **reading: str,
) -> Curve:
    """From typed tests, a file (`reading` goes to its reader) and the mix's `own` release tests, together.

    With no `form`, the one with the least scatter is taken. The curve replaces any other that waits for approval.
    """
    if mix.superseded:
        raise Refused("This mix has been revised. Fit the curve for its latest revision.")
    pairs = [[one["maturity"], one["strength"]] for one in tests]
    try:
        pairs += read_tests(file.content, Basis(basis), **reading) if file else []
    except BadInput as error:
        raise BadInput(error.message, field=error.field or "file") from None
    if own:
        # “Fit again” starts from the earlier tests, and a test must not count twice.
        known = {(round(maturity, 4), round(strength, 4)) for maturity, strength in pairs}
        pairs += [
            one for one in checking.own_tests(mix, Basis(basis)) if (round(one[0], 4), round(one[1], 4)) not in known
        ]
    if len(pairs) > MOST_TESTS:
        raise BadInput(f"There are {len(pairs):,} tests, and a curve takes at most {MOST_TESTS}.")
    fits = fit_all(pairs)
    if form and form not in [one.form for one in fits]:
        raise BadInput("These tests do not settle the constants of this form. Choose another.", field="form")
    curve = Curve(mix=mix, curing=curing, basis=str(basis), form=form or fits[0].form.value, shortfall=shortfall)
    curve.tests, curve.fits = sorted(pairs), [one.as_json() for one in fits]
    curve.made_by, curve.made_at, curve.source = by, clock.now(), attachments.attach(file, by) if file else None
    record(curve, "curve.fitted", by)
    for draft in Curve.standing().filter(mix=mix, approval=None).exclude(pk=curve.pk):
        _lapse(draft, by, f"Curve {curve.pk} was fitted in its place.")
    return curve


def to_approve(curve: Curve) -> dict[str, Any]:
    return {"curve": curve.content(), "mix": curve.mix.content()}


@service(Role.ENGINEER)
def approve_curve(*, signer: Signer, curve: Curve, seen: str = "") -> Curve:
    if curve.status != "waiting":
        raise Refused(f"{curve} is {curve.status} already.")
    if any(one.verdict.failed for one in checking.pending(curve)):
        raise Refused("A release test made since this curve was fitted falls too far below it. Fit it again.")
    meaning = f"{curve}, of strength against maturity for mix {curve.mix}, is approved."
    curve.approval = sign(signer, curve, meaning, to_approve(curve), seen)
    for earlier in Curve.standing().filter(mix=curve.mix).exclude(pk=curve.pk):
        _lapse(earlier, signer.person, f"Curve {curve.pk} was approved in its place.")
    return record(curve, "curve.approved", signer.person)


@service(Role.ENGINEER)
def withdraw_curve(*, by: Person, curve: Curve, grounds: str) -> Curve:
    if curve.lapse:
        raise Refused(f"{curve} has lapsed already.")
    return _lapse(curve, by, f"Withdrawn by {by}: {grounds}"[:500])


@service(*QC)
def check_curve(
    *, by: Person, curve: Curve, maturity: float, strength: float, broken_at: datetime | None = None
) -> CheckingBreak:
    """A checking break that is no cast's release test, such as one of a laboratory batch."""
    broken_at = clock.past(broken_at, "broken_at")
    return _note(CheckingBreak(curve=curve, maturity=maturity, strength=strength, broken_at=broken_at), by)


def note_release_tests(curve: Curve) -> None:
    """Write down each release test that checks the curve, in the name of whoever entered the test."""
    with writing():
        curve.refresh_from_db()
        for one in checking.pending(curve):
            assert one.test is not None
            _note(one, one.test.recorded_by)


def _note(one: CheckingBreak, by: Person) -> CheckingBreak:
    record(one, "curve.checked", by)
    if one.verdict.failed and not one.curve.lapsed_at:
        _lapse(one.curve, by, f"A checking break fell {one.verdict.value:.1f}% below it.")
    return one


def _lapse(curve: Curve, by: Person, why: str) -> Curve:
    curve.lapsed_at, curve.lapsed_for = clock.now(), why
    return record(curve, "curve.lapsed", by)
