from datetime import timedelta

from core import clock
from core.background import runs
from core.background.models import Run
from core.background.periodic import every

KEPT = timedelta(days=30)


@every(minutes=1)
def catch_up() -> None:
    runs.catch_up()


@every(minutes=60)
def forget_old_runs() -> None:
    Run.objects.filter(heard_at__lt=clock.now() - KEPT).delete()
