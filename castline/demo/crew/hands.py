"""Who the crew are, and what they work with."""

import random
from dataclasses import dataclass, field

from core.ledger.signing import Signer
from plant.resources.models import Instrument, Mix, Pack


@dataclass
class Hands:
    manager: Signer
    engineer: Signer
    technician: Signer
    jack: Instrument
    machine: Instrument
    pack: Pack
    mix: Mix
    chance: random.Random = field(default_factory=lambda: random.Random(94))
