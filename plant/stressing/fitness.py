"""Whether a sheet's jack and strand are fit for its cast."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.checks import Check
from core.units import Measure
from design import engine
from design.specs import Profile
from plant.resources.checks import calibration_holds, fit_to_use
from plant.resources.models import Pack
from plant.stressing import calc
from plant.stressing.models import Sheet
from plant.stressing.planning import design_of, designed_strands, lengths_needed, packs_of

# 15.2 mm and 0.6 in name one strand, as do 1860 MPa and 270 ksi.
_SAME_DIAMETER, _SAME_GRADE = 0.005, 1.0


def fitness(sheet: Sheet) -> list[Check]:
    cast, needed, checks = sheet.cast, lengths_needed(sheet), []
    _, strand = design_of(cast)
    for pack in sorted(packs_of(sheet).values(), key=lambda pack: pack.number):
        checks += [fit_to_use(pack), *_like_the_design(pack, strand, sheet.substitution)]
        if pack.length_left is not None:
            id, label = f"sheet.{pack.pk}.length", f"Length left in pack {pack}"
            checks.append(Check.at_least(id, label, pack.length_left, needed[pack.number], Measure.SPAN))
    if any(row["force"] for row in sheet.other_packs):
        checks += _same_prestress(sheet.planned.strands, designed_strands(cast), sheet.substitution, cast.job.profile)
    label = "The jack is in calibration on the pour date"
    return [*checks, calibration_holds("sheet.jack", label, sheet.calibration, cast.pour_date, cast.job.profile)]


def _like_the_design(pack: Pack, strand: engine.Strand, grounds: str) -> Iterator[Check]:
    for key, value, wanted, margin, measure in (
        ("diameter", pack.diameter, strand.diameter, _SAME_DIAMETER, Measure.FINE_LENGTH),
        ("grade", pack.grade, strand.grade, _SAME_GRADE, Measure.STEEL_STRESS),
    ):
        id, label = f"sheet.{pack.pk}.{key}", f"The {key} of pack {pack} is the design's"
        check = Check.within(id, label, value, wanted - margin, wanted + margin, measure)
        if check.passed:
            yield check
        elif grounds:
            yield Check.that(id, f"Pack {pack} is a substitute of another {key}", True, note=grounds)
        else:
            yield replace(check, note="Choose another pack, or give the grounds for substituting this one.")


def _same_prestress(
    strands: Sequence[calc.Strand], designed: Sequence[calc.Strand], grounds: str, spec: Profile
) -> Iterator[Check]:
    """The design's checks hold for other forces only while their sum and its line of action stay the same."""
    note = grounds or "Give the grounds for forces that are not the design's."
    yield Check.that("sheet.substitution", "Other forces are allowed", bool(grounds), note=note)
    total, wanted = (sum(strand.force for strand in some) for some in (strands, designed))
    rule = "stressing.substitution_force"
    low, high = (wanted * (1 + sign * spec.number(rule) / 100) for sign in (-1, 1))
    yield Check.within("sheet.force", "Total force", total, low, high, Measure.FORCE, clause=spec.clause(rule))
    rule = "stressing.substitution_centre"
    for place, words in (
        ("height", "up or down at midspan"),
        ("end_height", "up or down at the ends"),
        ("lateral", "sideways"),
    ):
        now, then = (sum(one.force * getattr(one, place) for one in some) for some in (strands, designed))
        moved, label = abs(now / total - then / wanted), f"The centre of force moves {words}"
        yield Check.at_most(
            f"sheet.centre.{place}", label, moved, spec.number(rule), Measure.FINE_LENGTH, clause=spec.clause(rule)
        )
