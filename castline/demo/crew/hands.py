"""Who the crew are, and what they work with."""

import random
from dataclasses import dataclass, field

from core.ledger.signing import Signer
from plant.resources.models import Instrument, Lot, Mix, Pack


@dataclass
class Hands:
    manager: Signer
    engineer: Signer
    technician: Signer
    jack: Instrument
    machine: Instrument
    pack: Pack
    mix: Mix
    air_meter: Instrument
    scales: Instrument
    thermometer: Instrument
    hammer: Instrument
    lots: list[Lot]
    """Cement, aggregate and admixture."""
    chance: random.Random = field(default_factory=lambda: random.Random(94))
