from core import clock
from core.background.periodic import every
from plant.casts.models import Cast, Stage
from qc.curing.curves.services import note_release_tests
from qc.curing.imports.services import forget_old_drafts
from qc.curing.live import alerts, readings
from qc.curing.live.services import for_each, watch, watched
from qc.curing.models import Curve, Readiness, SensorDay
from qc.curing.outlook import note_readiness


@every(minutes=1)
def watch_cures() -> None:
    for_each(watched(), watch)
    alerts.mail()
    for_each(Cast.objects.filter(stage=Stage.POURED), note_readiness)
    Readiness.objects.exclude(cast__stage=Stage.POURED).delete()


@every(minutes=5)
def check_curves() -> None:
    for_each(Curve.standing().filter(approval__isnull=False), note_release_tests)


@every(minutes=60)
def tidy() -> None:
    forget_old_drafts()
    SensorDay.objects.filter(day__lt=(clock.now() - 2 * readings.KEPT).date()).delete()
