from datetime import datetime

from core import clock
from core.checks import Check
from core.doubts import Doubt
from core.errors import BadInput, Refused
from core.ledger.records import Fact, Recorded
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from plant.casts.models import Hold
from plant.casts.services import require_not_cancelled
from plant.resources.checks import fit_to_use
from plant.stressing.models import Sheet
from plant.stressing.services import note_pulled
from qc.nonconformance.services import flag_signed, raise_failed
from qc.tensioning.checks import Stressing
from qc.tensioning.models import StrandReading, Temperatures


@service(*QC)
def record_temperatures(
    *, by: Person, sheet: Sheet, strand: float, concrete: float, corrects: Temperatures | None = None, reason: str = ""
) -> Temperatures:
    """New temperatures set the targets from here on. A correction judges the readings made under the old again."""
    _require_signed(sheet)
    entry = record_fact(Temperatures(sheet=sheet, strand=strand, concrete=concrete), by, corrects, reason)
    if corrects:
        _raise_for(by, entry, Stressing(sheet), working_on=set())
    return entry


@service(*QC)
def record_reading(
    *,
    by: Person,
    sheet: Sheet,
    strand: int,
    gauge: float,
    elongation: float,
    basis: str = "gross",
    broken_wires: int = 0,
    dead_end_force: float | None = None,
    whole_gang: bool = False,
    read_at: datetime | None = None,
    corrects: StrandReading | None = None,
    reason: str = "",
    question: bool = False,
) -> StrandReading:
    """With `whole_gang`, the gauge and the elongation also stand for every other strand of the same stroke.

    With `question`, a new reading of a strand that has passed raises `Doubt`.
    """
    _require_signed(sheet)
    stressing = Stressing(sheet)
    stroke = {"sheet": sheet, "gauge": gauge, "elongation": elongation, "basis": basis}
    reading = StrandReading(strand=strand, broken_wires=broken_wires, **stroke)
    reading.dead_end_force = dead_end_force
    if corrects:
        reading.read_at, reading.temperatures = corrects.read_at, corrects.temperatures
    else:
        reading.read_at, reading.temperatures = clock.past(read_at, "read_at"), stressing.temperatures
    if reading.temperatures is None and sheet.worked.needs_temperatures:
        raise BadInput("Enter the temperatures first: the targets depend on them.")
    stressing.judge(reading)
    if question and not corrects:
        _question(stressing, strand)
    pulled = _rest_of_gang(sheet, strand) if whole_gang and not corrects else {}
    record_fact(reading, by, corrects, reason)
    for other, wires in pulled.items():
        same = {"read_at": reading.read_at, "temperatures": reading.temperatures, **stroke}
        record_fact(StrandReading(strand=other, broken_wires=wires, **same), by)
    note_pulled(by, sheet)
    _raise_for(by, reading, stressing, working_on={strand, *pulled})
    return reading


def _question(stressing: Stressing, strand: int) -> None:
    # Not `stressing.last`, which would then be kept without the new reading.
    last = StrandReading.current(sheet=stressing.sheet, strand=strand).last()
    if last and stressing.judge(last).judgement.ok:
        raise Doubt(
            f"Strand {strand} has passed already. Is this a new reading of it, or another strand's?", field="strand"
        )


def _rest_of_gang(sheet: Sheet, strand: int) -> dict[int, int]:
    """Each with the broken wires that it was last seen to have: a new stroke does not mend them."""
    worked, last = sheet.worked, Stressing(sheet).last
    if (gang := worked.group_of(strand).gang) is None:
        raise BadInput("This sheet's strands are pulled one at a time.", field="whole_gang")
    others = (other for other in worked.order if other != strand and worked.group_of(other).gang == gang)
    return {other: last[other].reading.broken_wires if other in last else 0 for other in others}


def _require_signed(sheet: Sheet) -> None:
    require_not_cancelled(sheet.cast)
    if sheet.approval_id is None:
        raise Refused("This sheet is not signed, so it has no targets to pull to.")


def _raise_for(by: Person, fact: Fact, stressing: Stressing, working_on: set[int]) -> None:
    """A failed strand may be pulled again at once. Moving on, or having no strand to move on to, leaves it.

    No new pull undoes one past the jack limit, so that is raised at once.
    """
    sheet, finished = stressing.sheet, not stressing.unread
    found: list[tuple[list[Check], Recorded, str]] = [
        (attempt.problems if strand not in working_on or finished else attempt.overpull, attempt.reading, "strands")
        for strand, attempt in stressing.last.items()
    ]
    found += [([check], sheet, check.id) for check in (stressing.wire_check(), stressing.jack_check())]
    if fact.corrects is None:
        used = {sheet.worked.group_of(strand).pack for strand in working_on}
        found += [([fit := fit_to_use(pack)], pack, fit.id) for pack in sheet.all_packs() if pack.number in used]
    # Nearly every reading raises nothing, and then the pieces need not be read.
    if sheet.cast.cleared_at or any(check.failed for checks, _, _ in found for check in checks):
        pieces = sheet.cast.live_pieces()
        for checks, evidence, topic in found:
            raise_failed(by, checks, evidence, pieces, Hold.PRE_POUR, topic)
        flag_signed(by, fact, pieces, Hold.PRE_POUR)
