from pathlib import Path

from core.units import System
from plant.stressing.calc.sheet_file import calculate


def test_the_thermal_working_reads_in_either_system():
    worked = calculate((Path(__file__).parents[4] / "examples/sheets/cold_morning.toml").read_bytes())
    (step,) = (step for step in worked.result.steps if step.symbol == "Ft")
    assert "ΔTr = 10.0 °F" in step.terms_text(System.US)
    assert "ΔTr = 5.6 °C" in step.terms_text(System.SI) and "°F" not in step.formula + step.terms_text(System.SI)
