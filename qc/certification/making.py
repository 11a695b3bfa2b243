"""The parts of a certificate that tell how the piece was made: materials, stressing, cure, strength and camber."""

from dataclasses import replace

from django.db.models import Q

from core import charts, clock
from core.pdf import Report
from core.people.models import Plant
from core.units import Measure, convert, show
from plant.casts.layout import pattern
from plant.casts.models import Piece
from plant.resources.models import Lot, Pack
from plant.stressing.models import Sheet
from qc.camber.drawings import camber_plot
from qc.camber.models import CamberReading
from qc.curing.checks import review
from qc.curing.drawings import temperature_plot
from qc.cylinders.models import CoreTest, CylinderSet, StrengthTest
from qc.pours.models import Batch
from qc.tensioning.checks import Stressing

_CHART = 135


def materials(report: Report, piece: Piece, sheet: Sheet | None, plant: Plant) -> None:
    system, batches = report.system, Batch.current(pieces=piece)
    report.heading("Materials", room=110)
    if sheet:
        packs = (
            (
                pack.number,
                pack.heat,
                pack.supplier or "—",
                _paper(pack),
                f"{show(pack.diameter, Measure.FINE_LENGTH, system)}, {show(pack.grade, Measure.STEEL_STRESS, system)}",
                f"{show(pack.area, Measure.STEEL_AREA, system)}, {show(pack.modulus, Measure.MODULUS, system)}",
            )
            for pack in sheet.all_packs()
        )
        labels = ("Strand pack", "Heat", "Supplier", "Mill certificate", "Size and grade", "Area and modulus")
        report.table(labels, packs, (2, 2, 3, 3, 3, 3.6))
    if lots := Lot.objects.filter(Q(batches__in=batches) | Q(built_in__cast=piece.cast_id)).distinct():
        listed = ((lot.get_material_display(), lot.number, lot.supplier or "—", _paper(lot)) for lot in lots)
        report.table(("Material", "Lot", "Supplier", "Certificate"), listed)
    else:
        report.paragraph("No lots of cement, aggregate, admixture or steel are recorded for this piece.")
    report.paragraph(f"Mix: {piece.cast.mix}.")
    rows = (
        (
            batch.ticket,
            plant.time_text(batch.placed_at),
            show(batch.volume, Measure.VOLUME, system),
            show(batch.slump, Measure.LENGTH, system),
            show(batch.air, Measure.PERCENT, system),
            show(batch.temperature, Measure.TEMPERATURE, system),
            show(batch.water_ratio, Measure.RATIO, system),
        )
        for batch in batches
    )
    report.table(("Batch", "Placed", "Volume", "Slump", "Air", "Temperature", "w/cm"), rows, (2.6, 4, 2, 2, 2, 2, 2))


def _paper(delivery: Pack | Lot) -> str:
    return delivery.certificate_number or ("on file" if delivery.certificate_id else "—")


def stressing(report: Report, piece: Piece, sheet: Sheet) -> None:
    system, last = report.system, Stressing(sheet).last
    report.heading("Stressing", room=110)
    report.paragraph(f"{sheet}. {sheet.get_method_display()}, with {sheet.calibration}.")

    def span(values: list[float | None], measure: Measure) -> str:
        known = [value for value in values if value is not None]
        return f"{show(min(known), measure, system)} to {show(max(known), measure, system)}" if known else "—"

    rows, temporary = [], _temporary(piece)
    for group in sheet.worked.groups:
        kinds = {
            "harped" if group.rise else "straight": [one for one in group.strands if one not in temporary],
            "temporary top": [one for one in group.strands if one in temporary],
        }
        for kind, strands in kinds.items():
            if not strands:
                continue
            judged = [last[strand].judgement for strand in strands if strand in last]
            rows.append(
                (
                    f"{len(strands)} {kind}",
                    show(group.design_force, Measure.FORCE, system),
                    span([one.force for one in judged], Measure.FORCE),
                    span([one.force_error for one in judged], Measure.PERCENT),
                    span([one.elongation_error for one in judged], Measure.PERCENT),
                )
            )
    labels = ("Strands", "Design force", "Jack force, as read", "Force error", "Elongation error")
    report.table(labels, rows, (2.6, 2, 3.4, 2.7, 2.7))
    series = []
    for name, error in (("Force", "force_error"), ("Elongation", "elongation_error")):
        errors = ((strand, getattr(one.judgement, error)) for strand, one in sorted(last.items()))
        series.append(charts.Series(name, [(strand, off) for strand, off in errors if off is not None], dots=True))
    if any(one.points for one in series):
        limit, end = sheet.worked.limits.elongation.value, max(last) + 1
        series += [charts.limit_line("Limit on elongation", limit, 0, end), charts.limit_line("", -limit, 0, end)]
        report.drawing(charts.plot(series, "Strand", "From target (%)", _CHART))


def _temporary(piece: Piece) -> set[int]:
    """The numbers that the sheet gives to the piece's temporary strands."""
    design = piece.design
    places = pattern(replace(design, rows=tuple(row for row in design.rows if row.temporary)))
    return {number for number, place in enumerate(pattern(design), 1) if place in places}


def cure(report: Report, piece: Piece) -> None:
    if reviewed := review(piece.cast):
        report.heading("Cure", room=210)
        report.drawing(temperature_plot(piece.cast, reviewed, height=160))


def strength(report: Report, piece: Piece, plant: Plant) -> None:
    system, cast, concrete = report.system, piece.cast, piece.design.concrete
    tests = list(StrengthTest.current(cast=cast).select_related("machine"))
    if not tests or cast.poured_at is None:
        return
    for test in tests:
        test.cast = cast
    ages = [clock.hours(cast.poured_at, test.broken_at) for test in tests]
    sets = CylinderSet.current(cast=cast).select_related("batch")
    tickets = {label: _ticket(one.batch) for one in sets if one.batch for label in one.labels}
    report.heading("Strength", room=110)
    rows = (
        (
            test.get_purpose_display(),
            plant.time_text(test.broken_at),
            show(age, Measure.HOURS if age < 72 else Measure.DAYS, system),
            _counted(test),
            ", ".join(dict.fromkeys(tickets[label] for label in test.labels if label in tickets)) or "—",
            show(test.strength, Measure.STRENGTH, system),
            str(test.machine or "—"),
        )
        for test, age in zip(tests, ages, strict=True)
    )
    labels = ("Test", "Broken", "Age", "Cylinders", "From batch", "Mean", "Machine")
    report.table(labels, rows, (2.8, 3.6, 1.4, 1.5, 2.2, 1.8, 3))

    def read(stress: float) -> float:
        return convert(stress, Measure.STRENGTH, system)

    end = max(max(ages) / 24, 1) * 1.05
    points = [(age / 24, read(test.strength)) for test, age in zip(tests, ages, strict=True)]
    at_release = [(0, read(concrete.release_strength)), (end, read(concrete.release_strength))]
    series = [
        charts.Series("Tests", points, dots=True),
        charts.Series("Specified at release", at_release, charts.WAIT, dashed=True),
        charts.limit_line("Specified design strength", read(concrete.design_strength), 0, end),
    ]
    report.drawing(charts.plot(series, "Age (days)", f"Strength ({Measure.STRENGTH.unit(system)})", _CHART))


def _ticket(batch: Batch) -> str:
    """A set names the batch as it then stood, and its number may have been corrected since."""
    while correction := getattr(batch, "correction", None):
        batch = correction
    return batch.ticket


def _counted(test: StrengthTest) -> str:
    aside = len(test.breaks) - len(test.cylinders)
    return f"{len(test.cylinders)}, and {aside} set aside" if aside else str(len(test.cylinders))


def cores(report: Report, piece: Piece, plant: Plant) -> None:
    spec = piece.job.profile
    rows = [
        (
            test.get_purpose_display(),
            plant.time_text(test.broken_at),
            "; ".join(show(core.corrected(spec), Measure.STRENGTH, report.system) for core in test.specimens),
            str(test.machine or "—"),
        )
        for test in CoreTest.current(piece=piece).select_related("machine")
    ]
    if rows:
        report.heading("Cores")
        report.table(("Test", "Broken", "Each, corrected for its length", "Machine"), rows, (3, 3.6, 5, 4))


def camber(report: Report, piece: Piece, plant: Plant) -> None:
    if not (readings := list(CamberReading.current(piece=piece))):
        return
    report.heading("Camber and sweep", room=110)
    rows = (
        (
            plant.time_text(one.measured_at),
            show(one.camber, Measure.LENGTH, report.system),
            show(one.sweep, Measure.LENGTH, report.system),
            show(one.dunnage, Measure.SPAN, report.system),
            f"{one.get_method_display()}{', in the sun' if one.in_sun else ''}",
        )
        for one in readings
    )
    report.table(("Measured", "Camber", "Sweep", "Dunnage, from each end", "Method"), rows, (4, 2, 2, 3.4, 4))
    if plot := camber_plot(piece):
        report.drawing(plot)
