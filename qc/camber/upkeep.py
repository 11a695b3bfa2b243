"""Keeping each mix's fit and each span's warnings up with the records, so that no page has to work them out."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import numpy as np
from django.db.models import Max, Q

from core import clock
from core.background.models import Run
from core.ledger.models import Entry
from core.ledger.writing import writing
from core.people.models import Plant
from plant.casts.models import Cast, Piece
from plant.resources.models import Mix
from qc.camber import checks, erection, learning
from qc.camber.calc import Parts
from qc.camber.forecast import CastForecast
from qc.camber.models import CamberReading, Fit, Outlook, Progress, Sample, Span
from qc.cylinders.models import StrengthTest
from qc.tensioning.models import StrandReading, Temperatures

MOST_PIECES = 5000
"""A fit takes a mix's newest pieces, up to this many."""
PLOTTED = 300
_CASTS_A_ROUND, _SPANS_A_ROUND, _ENTRIES_A_ROUND = 100, 20, 20_000
_OUTLOOK_KEEPS = timedelta(hours=6)
_TO_CAST: dict[Any, str] = {
    CamberReading: "piece__cast",
    StrengthTest: "cast",
    StrandReading: "sheet__cast",
    Temperatures: "sheet__cast",
    Piece: "cast",
}
UNFIT = {
    "sun": "read in the sun",
    "unmeasured": "with no measured strand force or release strength",
    "flat": "of piles or panels",
    "wild": "too far from the as-built prediction to be a trait of the mix",
}


def keep_up() -> None:
    """One round. It does a bounded amount, and leaves the rest to the next."""
    _follow_the_ledger()
    make_samples()
    for mix in Fit.objects.filter(stale=True).values_list("mix", flat=True):
        refit(mix)
    _renew_outlooks()


def refit_now(run: Run, *, mix: int) -> None:
    _follow_the_ledger()
    while make_samples(mix):
        run.report(0.3, "Working out each reading's predictions")
    refit(mix)


def _follow_the_ledger() -> None:
    """Drop what was worked out from records that have changed since."""
    with writing():
        last = Entry.objects.aggregate(last=Max("pk"))["last"] or 0
        progress, _ = Progress.objects.get_or_create(pk=1, defaults={"entry": last})
        if last == progress.entry:
            return
        last = min(last, progress.entry + _ENTRIES_A_ROUND)
        entries = Entry.objects.filter(pk__gt=progress.entry, pk__lte=last)

        def changed(model: Any) -> Any:
            return model.objects.filter(pk__in=entries.filter(kind=model._meta.label_lower).values("record_id"))

        casts = {pk for model, way in _TO_CAST.items() for pk in changed(model).values_list(way, flat=True)}
        Sample.objects.filter(cast__in=casts).delete()
        Outlook.objects.filter(Q(span__pieces__cast__in=casts) | Q(span__in=changed(Span))).update(stale=True)
        Progress.objects.update(entry=last)


def make_samples(mix: int | None = None) -> bool:
    """For the newest casts whose readings lack them. False when there were none."""
    lacking = CamberReading.current(sample=None, **({"piece__cast__mix": mix} if mix else {}))
    ids = list(lacking.order_by("-piece__cast").values_list("piece__cast", flat=True).distinct()[:_CASTS_A_ROUND])
    if not ids:
        return False
    seen = list(Progress.objects.values_list("entry"))
    samples = [sample for cast in Cast.objects.filter(pk__in=ids).prefetch_related("job") for sample in _samples(cast)]
    with writing():
        # Another process may have dropped these casts' samples for a change that these do not hold.
        if list(Progress.objects.values_list("entry")) == seen:
            Sample.objects.bulk_create(samples, ignore_conflicts=True)
            for pk in {sample.mix_id for sample in samples}:
                Fit.objects.update_or_create(mix_id=pk, defaults={"stale": True})
    return True


def _samples(cast: Cast) -> Iterator[Sample]:
    together = CastForecast(cast)
    for piece, readings in together.readings.items():
        piece.cast = cast
        forecast = together.of(piece)
        for reading in readings:
            hours, parts = forecast.hours(reading.measured_at), forecast.parts_of(reading)
            reasons = {
                "sun": reading.in_sun,
                "flat": checks.allowed(piece, "camber") is None,
                "unmeasured": not together.is_measured,
                "wild": learning.wild(np.array(parts.total), np.array(reading.camber)),
            }
            yield Sample(
                reading=reading,
                mix_id=cast.mix_id,
                cast=cast,
                piece=piece,
                unfit=next((reason for reason, holds in reasons.items() if holds), ""),
                hours=hours,
                camber=reading.camber,
                designed=forecast.designed.parts(hours, reading.dunnage).total,
                **Parts(*np.nan_to_num(parts).tolist())._asdict(),
            )


def refit(mix: int) -> None:
    # Cleared first, so that samples which come while this runs call for another fit.
    Fit.objects.update_or_create(mix_id=mix, defaults={"stale": False})
    samples = Sample.objects.filter(mix=mix)
    newest = samples.filter(unfit="").order_by("-piece").values_list("piece", flat=True).distinct()
    samples = samples.filter(piece__gte=next(iter(newest[MOST_PIECES - 1 : MOST_PIECES]), 0))
    names = ("cast", "piece", "hours", "camber", "designed", *Parts._fields)
    table = np.array(samples.filter(unfit="").order_by("piece", "hours").values_list(*names)).reshape(-1, len(names))
    unfit = list(samples.exclude(unfit="").values_list("unfit", flat=True))
    found: dict[str, Any] = {"scatter": [], "evidence": [], "by_cast": {}}
    report: dict[str, Any] = {"unfit": {reason: unfit.count(reason) for reason in sorted(set(unfit))}, "readings": 0}
    if len(table):
        readings = learning.Readings(table[:, 0].astype(int), table[:, 1].astype(int), table[:, 5:], table[:, 3])
        model = learning.fit(readings)
        by_cast = {f"c{pk}": model.by_cast.at(index).flat() for index, pk in enumerate(model.casts)}
        found = {"scatter": list(model.scatter), "evidence": model.by_cast.total().flat(), "by_cast": by_cast}
        report |= _report(model, readings, table[:, 2], table[:, 4])
    Fit.objects.filter(mix=mix).update(fitted_at=clock.now(), report=report, **found)


def _report(model: learning.Model, readings: learning.Readings, hours: Any, designed: Any) -> dict[str, Any]:
    left, camber, built = learning.left_out(model, readings), readings.camber, readings.parts[:, 0]
    return {
        "casts": len(model.casts),
        "pieces": len(np.unique(readings.piece)),
        "readings": len(camber),
        "stiffness": model.belief.stiffness,
        "creep": model.belief.creep,
        "noise": model.scatter.noise,
        "errors": {
            "designed": learning.errors(designed, camber),
            "built": learning.errors(built, camber),
            "learned": learning.errors(left.camber, camber, left.band),
            "updated": learning.errors(left.updated, camber, left.updated_band),
        },
        "points": np.column_stack([hours, camber, designed, built, left.camber])[-PLOTTED:].round(4).tolist(),
    }


def _renew_outlooks() -> None:
    old = Q(outlook=None) | Q(outlook__stale=True) | Q(outlook__made_at__lt=clock.now() - _OUTLOOK_KEEPS)
    for span in Span.objects.filter(old, erection_date__gte=Plant.current().day())[:_SPANS_A_ROUND]:
        renew_outlook(span)


def renew_outlook(span: Span) -> None:
    found = {"warning": erection.of_span(span).warning, "made_at": clock.now(), "stale": False}
    Outlook.objects.update_or_create(span=span, defaults=found)


def report_of(mix: Mix) -> dict[str, Any]:
    """The last fit, as the mix's page and the API show it."""
    report, at = Fit.objects.filter(mix=mix).values_list("report", "fitted_at").first() or ({}, None)
    return {"readings": 0, **report, "fitted_at": at}
