import pytest

from castline.demo.designs import BULB_TEE

SHORT_GIRDER = {key: BULB_TEE[key] for key in ("section", "concrete", "strand", "lifting", "hauling")} | {
    "mark": "S1",
    "length": "50 ft",
    "rows": [{"count": 4, "height": "2 in"}, {"count": 2, "height": "70 in"}],
}


@pytest.fixture
def short_girder():
    """Six strands, so that it is quick to make."""
    return SHORT_GIRDER
