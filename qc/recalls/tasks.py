from datetime import timedelta

from core import clock
from core.background.periodic import every
from core.ledger.writing import writing
from qc.recalls.models import Recall
from qc.recalls.services import hold_touched, not_yet_held

WATCHED = timedelta(days=90)


@every(minutes=5)
def hold_late_entries() -> None:
    """A batch or a test that is typed in after a recall may still name what was recalled."""
    for made in Recall.objects.filter(raised_at__gte=clock.now() - WATCHED):
        if not_yet_held(made):
            with writing():
                hold_touched(made.raised_by, made)
