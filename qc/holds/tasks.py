from core.background.periodic import every
from qc.holds import watch


@every(minutes=2)
def check_as_built() -> None:
    watch.look_round()
