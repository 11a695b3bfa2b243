from core import clock
from core.errors import BadInput, Refused
from core.ledger.records import Fact
from core.ledger.writing import record_fact, service
from core.people.models import Person
from core.roles import QC
from plant.casts.models import Hold
from plant.stressing.models import Sheet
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
        _raise_for(by, entry, Stressing(sheet), working_on=None)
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
    corrects: StrandReading | None = None,
    reason: str = "",
) -> StrandReading:
    _require_signed(sheet)
    stressing = Stressing(sheet)
    reading = StrandReading(
        sheet=sheet, strand=strand, gauge=gauge, elongation=elongation, basis=basis, broken_wires=broken_wires
    )
    if corrects:
        reading.read_at, reading.temperatures = corrects.read_at, corrects.temperatures
    else:
        reading.read_at, reading.temperatures = clock.now(), stressing.temperatures
    if reading.temperatures is None and sheet.worked.needs_temperatures:
        raise BadInput("Enter the temperatures first: the targets depend on them.")
    stressing.judge(reading)
    record_fact(reading, by, corrects, reason)
    _raise_for(by, reading, stressing, working_on=strand)
    return reading


def _require_signed(sheet: Sheet) -> None:
    if sheet.approval_id is None:
        raise Refused("This sheet is not signed, so it has no targets to pull to.")


def _raise_for(by: Person, fact: Fact, stressing: Stressing, working_on: int | None) -> None:
    """A failed strand may be pulled again at once. Moving on, or having no strand to move on to, leaves it."""
    pieces = stressing.sheet.cast.live_pieces()
    finished = not stressing.unread
    for strand, attempt in stressing.last.items():
        if strand != working_on or finished:
            raise_failed(by, attempt.problems, attempt.reading, pieces, Hold.PRE_POUR, "strands")
    for check in (stressing.wire_check(), stressing.jack_check()):
        raise_failed(by, [check], stressing.sheet, pieces, Hold.PRE_POUR, check.id)
    flag_signed(by, fact, pieces, Hold.PRE_POUR)
