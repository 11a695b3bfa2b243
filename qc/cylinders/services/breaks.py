from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from statistics import fmean
from typing import Any

from core import clock
from core.checks import Check
from core.doubts import Doubt
from core.errors import BadInput, Refused
from core.fields import out_of_range
from core.ledger.signing import Signer, sign
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC, Role
from core.units import Measure, show
from plant.casts import services as casts
from plant.casts.models import Cast, Hold, Piece
from plant.resources.models import Instrument, Kind
from qc.cylinders import calc, checks, history, rules
from qc.cylinders.models import Broken, CoreTest, Curing, Purpose, SetKind, Size, StrengthTest, Stripping
from qc.cylinders.models.kinds import DESIGN_AGE
from qc.cylinders.records import Records
from qc.nonconformance.services import flag_signed, raise_failed

_HOLDS = {Purpose.RELEASE.value: Hold.RELEASE, Purpose.DESIGN.value: Hold.SHIPPING}
_KEPT = ("cylinder", "location", "diameter", "length", "load", "fracture")
_SLENDERNESS = (1, 2.2)
Rows = Sequence[Mapping[str, Any]]


@service(*QC)
def record_breaks(
    *,
    by: Person,
    cast: Cast,
    purpose: str,
    breaks: Rows,
    machine: Instrument | None = None,
    broken_at: datetime | None = None,
    curing: str = "",
    corrects: StrengthTest | None = None,
    reason: str = "",
    question: bool = False,
) -> StrengthTest:
    """With `question`, an unlikely strength raises `Doubt`."""
    test = StrengthTest(cast=cast, purpose=purpose, machine=machine, curing=curing)
    _fill(test, cast, breaks, broken_at, corrects)
    records = Records(cast)
    if purpose == Purpose.STRIPPING and records.spec.optional("cylinders.stripping") is None:
        raise BadInput("This job's specification sets no strength for stripping.", field="purpose")
    _require_labels(breaks, records, corrects)
    _require_purpose(test, records)
    if question:
        _question(test)
    if cured := [records.by_label[label].curing for label in test.labels]:
        test.curing = max(
            [*cured, *([curing] if curing and len(cured) < len(test.breaks) else [])], key=Curing.values.index
        )
    if any(one.small for one in test.cylinders) and calc.correlates(records.spec):
        # A correction is judged as the first entry was.
        test.correlation = corrects.correlation if corrects else history.approved_correlation(cast.mix)
        test.ratios = test.correlation.ratios if test.correlation else None
    return _record(test, by, corrects, reason)


def _fill(test: Broken, cast: Cast, rows: Rows, broken_at: datetime | None, corrects: Broken | None) -> None:
    """Set the time and the breaks, refusing what cannot be true. A row with no load was not tested."""
    test.broken_at, test.breaks = casts.after_pour(cast, broken_at, "broken_at"), []
    if test.machine and test.machine.kind != Kind.TESTING_MACHINE:
        raise BadInput(f"{test.machine} is not a testing machine.", field="machine")
    for number, row in enumerate(rows, 1):
        if row.get("load") is None:
            continue
        if not row.get("diameter"):
            raise BadInput("Give the measured diameter.", field=f"breaks[{number}].diameter")
        test.breaks.append({key: row[key] for key in _KEPT if row.get(key) not in (None, "")})
        one = test.specimens[-1]
        if out_of_range(one.strength, Measure.STRENGTH, "50 psi", "25,000 psi"):
            words = f"This gives {show(one.strength, Measure.STRENGTH, cast.job.system)}, which cannot be right."
            raise BadInput(words, field=f"breaks[{number}].load")
        if not _SLENDERNESS[0] <= one.slenderness <= _SLENDERNESS[1]:
            words = (
                f"This is {one.slenderness:.2f} diameters. A specimen is from 1 to {_SLENDERNESS[1]} diameters long."
            )
            raise BadInput(words, field=f"breaks[{number}].length")
    if not test.breaks:
        raise BadInput("Give the load of at least one. No load means not tested.", field="breaks")
    if corrects and len(test.breaks) < len(corrects.breaks):
        raise BadInput("A correction cannot drop a break. An engineer can set a cylinder aside.", field="breaks")


def _question(test: StrengthTest) -> None:
    pieces, system = test.cast.live_pieces(), test.cast.job.system
    if not pieces:
        return
    least = min(checks.specified(one, test.purpose) for one in pieces) / 3 if test.purpose in _HOLDS else 0
    most = 2 * max(checks.specified(one, Purpose.DESIGN) for one in pieces)
    if odd := [one.strength for one in test.specimens if not least <= one.strength <= most]:
        strength, unit = show(odd[0], Measure.STRENGTH, system), Measure.LOAD.unit(system)
        words = f"This gives {strength}, far from the specified strength. Is it the load, in {unit}?"
        raise Doubt(words, field="breaks")


def _require_labels(rows: Rows, records: Records, corrects: StrengthTest | None) -> None:
    free = set(records.unbroken(but_for=corrects))
    for number, row in enumerate(rows, 1):
        label, field = row.get("cylinder"), f"breaks[{number}].cylinder"
        if not label or row.get("load") is None:
            continue
        if label not in records.by_label:
            raise BadInput(f"{records.cast} has no cylinder {label}.", field=field)
        if label not in free:
            raise BadInput(f"Cylinder {label} is broken already.", field=field)
        free.remove(label)
        made = records.by_label[label]
        if calc.Cylinder(row["diameter"], row["load"]).small != (made.size == Size.SMALL):
            raise BadInput(f"Cylinder {label} was made {made.size_name}.", field=f"breaks[{number}].diameter")


def _require_purpose(test: StrengthTest, records: Records) -> None:
    """A cylinder broken for the test that it was made for counts in that test, whatever it showed."""
    for label in test.labels:
        made = records.by_label[label]
        if made.purpose == Purpose.RELEASE:
            hidden = test.purpose == Purpose.INFORMATION and records.cast.released_at is None
        else:
            of_age = SetKind(made.kind).timed and test.broken_at >= made.opens_at
            hidden = made.purpose == Purpose.DESIGN and of_age and test.purpose != Purpose.DESIGN
        if hidden:
            words = f"Cylinder {label} was made for {made.get_purpose_display().lower()}. Enter it as that."
            raise BadInput(words, field="purpose")


def _record(test: StrengthTest, by: Person, corrects: StrengthTest | None, reason: str) -> StrengthTest:
    cast, purpose, pieces = test.cast, test.purpose, test.cast.live_pieces()
    if purpose == Purpose.RELEASE and pieces:
        _forecast(test, pieces)
    record_fact(test, by, corrects, reason)

    records = Records(cast)
    for group in _judged_together(pieces, purpose):
        _raise(by, checks.judged(test, purpose, group, records), test, group, f"strength.{purpose}")
    if purpose == Purpose.DESIGN:
        raise_failed(by, rules.sampling(records), test, pieces, Hold.SHIPPING, "cylinders.sampling")
    raise_failed(by, rules.stripping(records), test, pieces, Hold.SHIPPING, "strength.stripping")
    _flag(by, test, corrects, pieces, cast)
    return test


def _raise(by: Person, found: Iterable[Check], test: Broken, pieces: list[Piece], topic: str) -> None:
    # Breaking a spare cylinder after the release is no fault. It only counts for nothing.
    found = [check for check in found if check.id != checks.AFTER_RELEASE]
    raise_failed(by, found, test, pieces, _HOLDS[test.purpose], topic)


def _flag(by: Person, test: Broken, corrects: Broken | None, pieces: list[Piece], cast: Cast) -> None:
    """Question a signature whose evidence is corrected, or that a break now entered is said to have preceded."""
    purposes = {test.purpose, corrects.purpose} if corrects else set()
    if test.purpose == Purpose.RELEASE and cast.released_at and clock.before(test.broken_at, cast.released_at):
        purposes.add(Purpose.RELEASE)
    for hold in {_HOLDS.get(one, Hold.SHIPPING) for one in purposes - {Purpose.INFORMATION}}:
        flag_signed(by, test, pieces, hold)


def _judged_together(pieces: list[Piece], purpose: str) -> list[list[Piece]]:
    """A line is released as one. Each piece ships on its own strength. A low stripping test only means not yet."""
    if purpose != Purpose.DESIGN:
        return [pieces] if pieces and purpose == Purpose.RELEASE else []
    needs = {checks.specified(piece, purpose) for piece in pieces}
    return [[piece for piece in pieces if checks.specified(piece, purpose) == need] for need in sorted(needs)]


def _forecast(test: StrengthTest, pieces: list[Piece]) -> None:
    cast = test.cast
    if clock.hours(test.broken_at, clock.now()) > DESIGN_AGE:
        return
    if line := history.gain([one for one in history.samples(cast.mix) if one.source != cast]):
        ratios = history.ratios_of(cast.mix)
        release = fmean(one.as_standard(cast.job.profile, ratios) for one in test.cylinders)
        # Past its data a line is not trusted to promise more.
        release = min(release, line.greatest)
        test.forecast, test.forecast_low = (
            min(max(one, 0), 100) for one in (line.at(release), line.prediction(release)[0])
        )
        test.warns = line.prediction(release)[0] < max(checks.specified(piece, Purpose.DESIGN) for piece in pieces)


def to_set_aside(test: StrengthTest) -> dict[str, Any]:
    return {"test": test.content()}


@service(Role.ENGINEER)
def set_aside(*, signer: Signer, test: StrengthTest, cylinder: int, grounds: str, seen: str = "") -> StrengthTest:
    """The test's next version, in which its nth break no longer counts."""
    if test.corrected:
        raise Refused("This test has been corrected since. Open the correction.")
    if not 0 < cylinder <= len(test.breaks) or test.breaks[cylinder - 1].get("set_aside"):
        raise BadInput("Choose a cylinder that still counts.", field="cylinder")
    if len(test.cylinders) == 1:
        raise Refused(
            "The only cylinder of a test cannot be set aside. Break another, and decide on this one's result."
        )
    if not grounds.strip():
        raise BadInput("Say what was wrong with the cylinder.", field="grounds")
    breaks = [{**one, "set_aside": grounds} if nth == cylinder else one for nth, one in enumerate(test.breaks, 1)]
    name = f"Cylinder {breaks[cylinder - 1].get('cylinder') or cylinder}"
    kept = ("cast", "purpose", "broken_at", "machine", "curing", "correlation", "ratios")
    later = StrengthTest(breaks=breaks, **{field: getattr(test, field) for field in kept})
    stated = {"cylinder": cylinder, "grounds": grounds}
    later.signature = sign(signer, test, f"{name} is set aside.", to_set_aside(test), seen, stated)
    return _record(later, signer.person, test, f"{name} is set aside: {grounds}"[:500])


@service(*QC)
def record_cores(
    *,
    by: Person,
    cast: Cast,
    piece: Piece,
    purpose: str,
    breaks: Rows,
    machine: Instrument | None = None,
    broken_at: datetime | None = None,
    corrects: CoreTest | None = None,
    reason: str = "",
) -> CoreTest:
    if piece.cast_id != cast.pk or (corrects and corrects.piece.cast_id != cast.pk):
        raise BadInput(f"Choose a piece of {cast}.", field="piece")
    if purpose not in _HOLDS:
        raise BadInput("Cores are for release or design strength.", field="purpose")
    for number, row in enumerate(breaks, 1):
        if row.get("load") is not None and not row.get("length"):
            raise BadInput("Give the core's length, as capped.", field=f"breaks[{number}].length")
    test = CoreTest(piece=piece, purpose=purpose, machine=machine)
    _fill(test, cast, breaks, broken_at, corrects)
    record_fact(test, by, corrects, reason)
    _raise(by, checks.core_checks(test, Records(cast)), test, [piece], f"cores.{purpose}")
    _flag(by, test, corrects, list({piece, corrects.piece} if corrects else {piece}), cast)
    return test


@service(*QC)
def record_stripping(
    *, by: Person, cast: Cast, stripped_at: datetime | None = None, corrects: Stripping | None = None, reason: str = ""
) -> Stripping:
    stripping = Stripping(cast=cast, stripped_at=casts.after_pour(cast, stripped_at, "stripped_at"))
    if corrects is None and cast.strippings.exists():
        raise Refused("The stripping is recorded already. To change its time, correct that entry.")
    record_fact(stripping, by, corrects, reason)
    pieces = cast.live_pieces()
    raise_failed(by, rules.stripping(Records(cast)), stripping, pieces, Hold.SHIPPING, "strength.stripping")
    if corrects:
        flag_signed(by, stripping, pieces, Hold.SHIPPING)
    return stripping
