from datetime import timedelta

from core import clock
from core.background.periodic import every
from core.ledger.writing import writing
from qc.recalls.models import Recall
from qc.recalls.services import hold_touched, not_yet_held, still_in_use

WATCHED = timedelta(days=90)


@every(minutes=5)
def hold_late_entries() -> None:
    """A batch typed in after a recall may still name what was recalled, and more of a recalled heat may arrive."""
    for made in Recall.objects.filter(raised_at__gte=clock.now() - WATCHED):
        if still_in_use(made) or not_yet_held(made):
            with writing():
                hold_touched(made.raised_by, made)
