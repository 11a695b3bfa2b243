import logging

from core import clock
from core.background.periodic import every
from core.errors import CastlineError
from qc.curing.curves.services import note_release_tests
from qc.curing.imports.services import forget_old_drafts
from qc.curing.live import alerts, readings
from qc.curing.live.services import watch, watched
from qc.curing.models import Curve, SensorDay

log = logging.getLogger(__name__)


@every(minutes=1)
def watch_cures() -> None:
    for cast in watched():
        try:
            watch(cast)
        except CastlineError as error:
            # One cast's missing file must not silence the alerts of the others.
            log.error("%s cannot be watched: %s", cast, error)
    alerts.mail()


@every(minutes=5)
def check_curves() -> None:
    for curve in Curve.standing().filter(approval__isnull=False):
        note_release_tests(curve)


@every(minutes=60)
def tidy() -> None:
    forget_old_drafts()
    SensorDay.objects.filter(day__lt=(clock.now() - 2 * readings.KEPT).date()).delete()
