"""Batches against the mix and the specification."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from core.checks import Check
from core.people.models import Plant
from core.units import Measure
from design.specs import Profile
from plant.casts.models import Cast, Piece
from plant.resources.checks import calibrated, not_recalled
from plant.resources.models import Kind
from qc.pours import calc
from qc.pours.models import Batch

_TESTS = {"slump": "slump", "air": "air content", "temperature": "temperature", "water_ratio": "w/cm"}
MEASURED_WITH = {Kind.AIR_METER: "air", Kind.THERMOMETER: "temperature", Kind.SCALES: "cementitious"}
"""The kinds of instrument that a batch may name, and the result that needs each."""
RELATED = ("pieces", "lots", "instruments__calibrations")


def of_cast(cast: Cast) -> list[Batch]:
    return list(cast.batches.filter(correction=None).prefetch_related(*RELATED))


def batch_checks(batch: Batch, plant: Plant | None = None) -> list[Check]:
    """One for each result and instrument. Not every batch is tested; `tested` sees to it that each pour is."""
    recalled = [not_recalled(lot) for lot in batch.lots.all() if lot.recalled]
    return [*result_checks(batch), *instrument_checks(batch, plant or Plant.current()), *recalled]


def result_checks(batch: Batch) -> list[Check]:
    mix, spec = batch.cast.mix, batch.cast.job.profile
    swing, of_mix = spec.number("pour.air"), f"mix {mix}"
    checks: list[Check] = []

    def add(key: str, value: float | None, low: float | None, high: float, measure: Measure, clause: str) -> None:
        label = f"{batch}: {words.get(key) or _TESTS[key]}"
        checks.append(Check.within(f"batch.{batch.ticket}.{key}", label, value, low, high, measure, clause=clause))

    words = {"water": "water, with the aggregates' free moisture", "haul": "minutes from batching to placing"}
    each_load = spec.flag("pour.test_each_load")
    if batch.slump is not None:
        add("slump", batch.slump, mix.least_slump, mix.greatest_slump, Measure.LENGTH, of_mix)
    if batch.air is not None or each_load:
        add("air", batch.air, max(mix.air - swing, 0), mix.air + swing, Measure.PERCENT, spec.clause("pour.air"))
    if batch.temperature is not None or each_load:
        coldest, warmest = spec.number("pour.coldest"), spec.number("pour.warmest")
        add("temperature", batch.temperature, coldest, warmest, Measure.TEMPERATURE, spec.clause("pour.coldest"))
    if batch.water_ratio is not None:
        add("water_ratio", batch.water_ratio, None, mix.water_ratio, Measure.RATIO, of_mix)
    if batch.total_water is not None and mix.water_content:
        least, most = calc.water_limits(mix.water_content, batch.volume, spec)
        add("water", batch.total_water, least, most, Measure.WEIGHT, f"{of_mix}; {spec.clause('pour.water')}")
    if batch.batched_at and (longest := spec.optional("pour.haul_minutes")) is not None:
        taken = _minutes(batch.finished_at or batch.placed_at) - _minutes(batch.batched_at)
        add("haul", taken, None, longest, Measure.COUNT, spec.clause("pour.haul_minutes"))
    return checks


def instrument_checks(batch: Batch, plant: Plant) -> list[Check]:
    day, spec = plant.day(batch.placed_at), batch.cast.job.profile
    return [
        calibrated(f"batch.{batch.ticket}.instrument.{one.pk}", f"{batch}: {one} in calibration", one, day, spec)
        for one in batch.instruments.all()
    ]


def _minutes(moment: datetime) -> float:
    # People type times to the minute, so the seconds of a "now" must not decide.
    return moment.timestamp() // 60


def continuity(piece: Piece, batches: Sequence[Batch], spec: Profile) -> list[Check]:
    """Of those of the batches that went into this piece."""
    times = ((one.placed_at, one.finished_at) for one in batches if piece in one.pieces.all())
    return calc.continuity(
        [calc.Placing(_minutes(start), _minutes(end) if end else None) for start, end in times], spec
    )


def traced(pieces: Sequence[Piece], batches: Iterable[Batch]) -> Check:
    reached = {piece.pk for batch in batches for piece in batch.pieces.all()}
    empty = [piece.serial for piece in pieces if piece.pk not in reached]
    note = f"No batch is logged for {', '.join(empty)}." if empty else ""
    return Check.that("pour.filled", "Every piece is traced to its batches", None if empty else True, note=note)


def filled(cast: Cast) -> Check:
    return traced(cast.live_pieces(), Batch.current(cast=cast).prefetch_related("pieces"))


def fresh_tests(batches: Sequence[Batch], spec: Profile) -> Check:
    """That each fresh test was made on at least one batch of a pour."""
    wanted = _TESTS | ({"unit_weight": "unit weight"} if spec.flag("pour.test_each_load") else {})
    lacking = [name for test, name in wanted.items() if all(getattr(batch, test) is None for batch in batches)]
    note = f"No batch has a result for {', '.join(lacking)}." if lacking else ""
    return Check.that("pour.tested", "Fresh tests were made on this pour", None if lacking else True, note=note)


@dataclass(frozen=True)
class Pour:
    placed: float
    needed: float
    """The volume of the pieces."""
    checks: list[Check]
    """Of the pour as a whole."""


def pour(cast: Cast, batches: Sequence[Batch]) -> Pour:
    """From its batches as they stand, without those that were corrected."""
    spec, pieces = cast.job.profile, cast.live_pieces()
    found = [traced(pieces, batches), fresh_tests(batches, spec)]
    for piece in pieces:
        found += [replace(one, label=f"{piece}: {one.label.lower()}") for one in continuity(piece, batches, spec)]
    needed = sum(piece.design.section.area * piece.design.length for piece in pieces)
    return Pour(sum(batch.volume for batch in batches), needed, found)


def tested(piece: Piece) -> list[Check]:
    """All that a piece's fresh concrete is held to."""
    batches, spec, plant = of_cast(piece.cast), piece.job.profile, Plant.current()
    own = [batch for batch in batches if piece in batch.pieces.all()]
    of_batches = (check for batch in own for check in batch_checks(batch, plant))
    return [fresh_tests(batches, spec), *continuity(piece, own, spec), *of_batches]
