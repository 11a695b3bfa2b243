"""The release forecast's error on simulated cures that were not used for fitting.

The simulated concrete is not Castline's model: its strength follows another formula, with another activation
constant, and varies from batch to batch and from test to test. It shows how the method behaves, not how a plant's will.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from qc.curing.channel import Channel, Floats
from qc.curing.forecast import forecast
from qc.curing.maturity import Maturity, maturity
from qc.curing.strength import Basis, fit_all

MIXES, TESTS, CURES = 20, 30, 15
LEADS = (1, 2, 4, 8)
BATCH_SCATTER, TEST_SCATTER, SENSOR_NOISE = 0.025, 0.02, 0.2
HOURS = np.arange(0, 96, 1 / 6)
START = datetime(2026, 1, 1)  # noqa: DTZ001
TIMES = np.datetime64(START) + np.rint(HOURS * 60).astype("m8[m]")


@dataclass
class Concrete:
    activation: float
    limit: float
    half_age: float
    shape: float

    def strength(self, celsius: Floats) -> Floats:
        age = np.cumsum(np.exp(self.activation * (1 / 293.15 - 1 / (celsius + 273.15)))) / 6
        return self.limit / (1 + (self.half_age / age) ** self.shape)


def temperatures(chance: np.random.Generator, steam: bool) -> Floats:
    placed, air = chance.uniform(18, 26), chance.uniform(10, 25)
    if not steam:
        peak_at = chance.uniform(10, 16)
        hydration = chance.uniform(18, 28) * (HOURS / peak_at * np.exp(1 - HOURS / peak_at)) ** 2
        return air + (placed - air) * np.exp(-HOURS / 10) + hydration + 2 * np.sin(HOURS * np.pi / 12)
    preset, rate, hold, off = (chance.uniform(*ends) for ends in ((3, 5), (10, 20), (55, 70), (13, 18)))
    heated = np.minimum(placed + 0.5 * HOURS + rate * np.maximum(HOURS - preset, 0), hold)
    return air + (heated - air) * np.exp(-np.maximum(HOURS - off, 0) / chance.uniform(15, 30))


def logged(celsius: Floats, until: float) -> Maturity:
    return maturity(Channel.of("Web", TIMES[until >= HOURS], celsius[until >= HOURS]))


def hours_to(cure: Maturity, needed: float, earlier: Maturity | None = None) -> float:
    found = forecast([cure], Basis.EQUIVALENT_AGE, needed, earlier)
    return (found.at - START) / timedelta(hours=1) if found and found.at else np.inf


def simulate(steam: bool) -> None:
    chance = np.random.default_rng(1074 + steam)
    errors: dict[tuple[bool, int], list[float]] = {(known, lead): [] for known in (False, True) for lead in LEADS}
    passed, inside, waits, unforecast = [], [], [], 0
    for _ in range(MIXES):
        concrete = Concrete(*(chance.uniform(*ends) for ends in ((4200, 5400), (8, 10), (20, 35), (1, 1.5))))
        release = (0.65 if steam else 0.5) * concrete.limit

        def pour(concrete: Concrete = concrete) -> tuple[Floats, Floats, Floats]:
            """The log, the true strength, and what a test would give."""
            celsius = temperatures(chance, steam)
            true = concrete.strength(celsius) * chance.normal(1, BATCH_SCATTER)
            return chance.normal(celsius, SENSOR_NOISE), true, true * chance.normal(1, TEST_SCATTER)

        tests = []
        for age in np.geomspace(8, 60 if steam else 90, TESTS):
            log, _, tested = pour()
            tests.append([logged(log, age).equivalent_age, tested[age >= HOURS][-1]])
        fit = fit_all(tests)[0]
        needed, earlier = fit.needed(release), logged(log, 24)
        for _ in range(CURES):
            log, true, tested = pour()
            due = hours_to(logged(log, HOURS[-1]), needed) if needed else np.inf
            if due > HOURS[-1]:
                unforecast += 1
                continue
            result, (low, _, high) = np.interp(due, HOURS, tested), fit.band(needed)
            passed.append(result >= release)
            inside.append(low <= result <= high)
            waits.append(due - np.interp(release, true, HOURS))
            for (known, lead), found in errors.items():
                found.append(hours_to(logged(log, due - lead), needed, earlier if known else None) - due)
            earlier = logged(log, due + 1)

    print(f"\n{'Steam' if steam else 'Unheated'}, simulated: {len(passed)} cures, and {unforecast} with no forecast")
    print(f"Tests at the forecast time: {np.mean(passed):.1%} pass, {np.mean(inside):.1%} are inside the band")
    print(f"That time is a median {np.median(waits):.1f} h after the concrete truly has its strength")
    for (known, lead), found in errors.items():
        median, worst = np.percentile(np.abs(found), (50, 90), method="nearest")
        early = np.mean(np.array(found) < -0.5)
        figures = f"median error {median:.2f} h, 90% within {worst:.2f} h, {early:.0%} over 30 min early"
        print(f"  {lead} h ahead, {'after another' if known else 'the first'} cure on the bed: {figures}")


if __name__ == "__main__":
    simulate(steam=True)
    simulate(steam=False)
