import pytest

from core.errors import BadInput
from qc.curing.logger import read_log


def log(heading, reading):
    return f"Time,{heading}\n2026-03-17 14:00,{reading}\n2026-03-17 14:10,{reading}\n".encode()


@pytest.mark.parametrize("heading", ["T1 (K)", "temp_K", "Probe kelvin"])
@pytest.mark.parametrize("unit", [None, "degF"])
def test_kelvin_is_never_taken_for_fahrenheit(heading, unit):
    with pytest.raises(BadInput, match="is in kelvin"):
        read_log(log(heading, 293.2), unit=unit)


def test_a_type_k_thermocouple_is_read():
    assert len(read_log(log("Probe type K", 68.0), unit="degF").channels) == 1
