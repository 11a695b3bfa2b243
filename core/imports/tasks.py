from datetime import timedelta

from core import clock
from core.background.periodic import every
from core.imports.models import Staged


@every(minutes=60)
def forget_previews() -> None:
    Staged.objects.filter(at__lt=clock.now() - timedelta(days=1)).delete()
