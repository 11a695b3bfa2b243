from core.background.periodic import every
from qc.camber import upkeep


@every(minutes=2)
def keep_forecasts_current() -> None:
    upkeep.keep_up()
