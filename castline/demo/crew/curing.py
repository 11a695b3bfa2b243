"""Logging the cure."""

import math
import random
from datetime import datetime, timedelta

from castline.demo.crew.hands import Hands
from core import clock
from core.ledger.attachments import Upload
from core.people.models import Plant
from plant.casts.models import Cast
from qc.curing.curves.services import approve_curve, fit_curve
from qc.curing.models import Curve
from qc.curing.services import upload_log

CURE_HOURS = 18


def steam_log(start: datetime, hours: float = CURE_HOURS, peak: float = 150) -> bytes:
    """Two probes and the air, in °F every ten minutes: four hours' preset, 20 °F an hour, then a hold."""
    lines = ["Time,Live end (°F),Dead end (°F),Ambient (°F)"]
    zone = Plant.current().zone
    for step in range(int(hours * 6) + 1):
        hour = step / 6
        concrete = min(72 + hour + 19 * max(0, hour - 4), peak) - 4 * max(0, hour - 15)
        moment = (start + timedelta(hours=hour)).astimezone(zone)
        lines.append(
            f"{moment:%Y-%m-%d %H:%M},{concrete:.1f},{concrete - hour / 5:.1f},{52 + 8 * math.cos(hour / 4):.1f}"
        )
    return "\n".join(lines).encode()


def made_up_tests(count: int = 32) -> list[dict[str, float]]:
    """Strengths in ksi at equivalent ages of 10 to 300 h, scattered evenly about an exponential curve."""
    chance, ages = random.Random(1074), (round(10 * 30 ** (number / (count - 1)), 1) for number in range(count))
    return [
        {"maturity": age, "strength": round(7.7 * math.exp(-((18 / age) ** 0.9)) + chance.uniform(-0.2, 0.2), 2)}
        for age in ages
    ]


class CuringCrew(Hands):
    def cure(self, cast: Cast, peak: float = 150) -> None:
        """Upload the log from the pour until now."""
        cast.refresh_from_db()
        assert cast.poured_at is not None
        log = steam_log(cast.poured_at, clock.hours(cast.poured_at, clock.now()), peak)
        upload_log(by=self.technician.person, cast=cast, file=Upload(f"made-up-{cast.number}.csv", log))

    def fit_curve(self, count: int = 32) -> Curve:
        curing = "Made-up tests, match-cured under steam"
        curve = fit_curve(by=self.technician.person, mix=self.mix, curing=curing, tests=made_up_tests(count))
        return approve_curve(signer=self.engineer, curve=curve)
