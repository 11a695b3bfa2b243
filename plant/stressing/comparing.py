"""What an engineer needs to look at: how a sheet differs from the last one that was signed."""

from dataclasses import dataclass
from itertools import groupby

from core.units import Measure, System, show
from plant.stressing.calc.numbers import spell_numbers
from plant.stressing.models import Sheet


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


def last_signed(sheet: Sheet) -> Sheet | None:
    """Of this cast; failing that, of the same job on the same bed; failing that, of the same job."""
    signed = Sheet.objects.filter(pk__lt=sheet.pk, approval__isnull=False, cast__job=sheet.cast.job_id).order_by("-pk")
    return (
        signed.filter(cast=sheet.cast_id).first()
        or signed.filter(cast__bed=sheet.basis["bed"]).first()
        or signed.first()
    )


def differences(before: Sheet, after: Sheet) -> list[Difference]:
    then, now = (described(sheet, after.cast.job.system) for sheet in (before, after))
    labels = dict.fromkeys([*now, *then])
    return [Difference(key, then.get(key, "—"), now.get(key, "—")) for key in labels if then.get(key) != now.get(key)]


def described(sheet: Sheet, system: System) -> dict[str, str]:
    """Every input and target in words, from the frozen figures."""
    plan, worked = sheet.planned, sheet.worked
    bed, bridle = plan.bed, plan.tensioning.bridle

    def say(measure: Measure, *values: float | None) -> str:
        return ", ".join(show(value, measure, system) for value in values)

    def steel(area: float, modulus: float) -> str:
        return f"{say(Measure.STEEL_AREA, area)}, {say(Measure.MODULUS, modulus)}"

    devices = (bed.hold_down.per_strand, bed.hold_down.total, bed.hold_up.per_strand, bed.hold_up.total)
    found = {
        "Bed": f"{sheet.basis['bed_name']}, {bed.kind}, {say(Measure.SPAN, bed.length)}",
        "Bed capacity": f"{say(Measure.FORCE, bed.force_capacity)}, {say(Measure.MOMENT, bed.overturning_capacity)}",
        "Soffit above the overturning axis": say(Measure.LENGTH, bed.soffit_height),
        "Capacities of the harping devices": say(Measure.FORCE, *devices),
        "Dead-end seating": say(Measure.FINE_LENGTH, bed.seating.dead_end),
        "Live-end seating": say(Measure.FINE_LENGTH, bed.seating.live_end),
        "Splice seating": say(Measure.FINE_LENGTH, bed.seating.splice),
        "Anchor rod stretch": say(Measure.FINE_LENGTH, bed.seating.anchor_rod),
        "Lock-off seating": say(Measure.FINE_LENGTH, bed.seating.lock_off),
        "Bed shortening": say(Measure.FINE_LENGTH, bed.shortening),
        "Pieces": ", ".join(f"{len(list(run))} × {mark}" for mark, run in groupby(sheet.basis["marks"])),
        "Pieces start at": say(Measure.SPAN, *(piece.start for piece in plan.pieces)),
        "Hold-downs at": say(Measure.SPAN, *(one.x for one in worked.devices if one.kind == "hold-down")) or "—",
        "Jack": sheet.basis["jack"],
        "Method": sheet.get_method_display(),
        "Initial force": say(Measure.FORCE, sheet.initial_force),
        "Harped strands": sheet.get_harped_display() if worked.devices else "—",
        "Splices in each strand": str(sheet.splices),
        "Bridle": f"{say(Measure.SPAN, bridle.length)}, {steel(bridle.area, bridle.modulus)}, "
        f"{say(Measure.STEEL_STRESS, bridle.grade)}"
        if bridle
        else "—",
        "Grounds for substituting": sheet.substitution or "—",
    }
    strands = {strand.number: strand for strand in plan.strands}
    for group, target in zip(worked.groups, worked.base.targets, strict=True):
        name, first = f"Group {group.number}", strands[group.strands[0]]
        found |= {
            f"{name}: strands": spell_numbers(group.strands),
            f"{name}: pack": f"{group.pack}, {steel(first.area, first.modulus)}",
            f"{name}: design force": say(Measure.FORCE, group.design_force),
            f"{name}: jack force": say(Measure.FORCE, target.jack_force),
            f"{name}: gauge": say(Measure.GAUGE, target.gauge),
            f"{name}: elongation before seating": say(Measure.LENGTH, target.gross_elongation),
        }
    return found | {"Force on the bed": say(Measure.FORCE, worked.total_force)}
