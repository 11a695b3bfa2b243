"""The three camber predictions on simulated plants, and the time that a refit takes.

The simulated concrete does not follow the model's formulas: it creeps and shrinks by ACI 209's curves, and each cast
and piece has a stiffness and a creep of its own. The model sees only what a plant measures.
"""

import os
import tempfile
import time
from dataclasses import dataclass, replace

import numpy as np

from design import engine, specs
from design.engine import camber
from qc.camber import learning
from qc.camber.calc import Curve, Stay

SPEC = specs.load("pci-bdm")
PLANTS, LEARNED_FROM, JUDGED_ON = 40, 30, 30
DAYS = (1, 28, 90)
NOISE = 0.06


@dataclass(frozen=True)
class Truth:
    """Hidden from the model."""

    name: str
    strength: float
    """At release, over that specified."""
    stiffness: float
    """Over the formula's modulus for the true strength."""
    creep: float
    """The ultimate coefficient."""


TRUTHS = (
    Truth("stiff", 1.30, 1.20, 1.0),
    Truth("mildly stiff", 1.15, 1.08, 1.3),
    Truth("soft", 1.05, 0.85, 1.9),
    Truth("as designed", 1.0, 1.0, 1.7),
)


def marks() -> list[engine.Mark]:
    strand = {"size": "0.5 in", "stress": "202.5 ksi"}
    concrete = {"release_strength": "5.5 ksi", "design_strength": "7 ksi", "unit_weight": "150 pcf"}
    shapes = (("BT-72", 121, (12, 12, 8, 6)), ("BT-54", 95, (12, 12, 4)), ("BIII-48", 90, (20, 8)))
    return [
        engine.parse_mark(
            {"mark": name, "section": name, "length": f"{feet} ft", "concrete": concrete, "strand": strand}
            | {"rows": [{"count": count, "height": f"{2 * row} in"} for row, count in enumerate(rows, 1)]}
        )
        for name, feet, rows in shapes
    ]


def true_camber(mark: engine.Mark, ultimate: float, days: float, dunnage: float) -> float:
    prestress, released = camber.released(mark, SPEC)
    creep = ultimate * days**0.6 / (10 + days**0.6)
    loss = 0.8 * (prestress.elastic_shortening * creep + 28_500 * 450e-6 * days / (55 + days)) + 1.5
    down = camber.sag(mark, prestress.modulus, (dunnage, dunnage))
    lost = released.prestress * loss / prestress.after_release * (1 + 0.7 * creep)
    return (released.prestress - down) * (1 + creep) - lost


def simulate(truth: Truth, pieces: int, seed: int) -> tuple[learning.Readings, learning.Array, learning.Array]:
    """Casts of three pieces. Gives the readings, their hours, and the as-designed predictions."""
    chance, designs, rows = np.random.default_rng(seed), marks(), []

    def about(spread: float) -> float:
        return float(np.exp(chance.normal(0, spread)))

    for cast in range(-(-pieces // 3)):
        design = designs[chance.integers(len(designs))]
        strength, stress = 5.5 * truth.strength * about(0.07), 202.5 * about(0.015)
        seen = engine.Measured(strand_stress=stress * about(0.01), release_strength=strength * about(0.03))
        real = replace(design, measured=engine.Measured(strand_stress=stress, release_strength=strength))
        modulus = camber.released(real, SPEC)[0].modulus * truth.stiffness * about(0.035)
        creep = truth.creep * about(0.08)
        designed, built = Curve(design, SPEC), Curve(replace(design, measured=seen), SPEC)
        for piece in range(3 * cast, min(3 * cast + 3, pieces)):
            own = replace(real, concrete=replace(real.concrete, release_modulus=modulus * about(0.02)))
            own_creep, dunnage = creep * about(0.05), float(chance.choice([0, 18, 36]))
            for days in np.array(DAYS) * chance.uniform(0.6, 1.4, len(DAYS)):
                read = round(16 * (true_camber(own, own_creep, days, dunnage) + chance.normal(0, NOISE))) / 16
                parts = built.parts(24 * days, dunnage, [Stay(0, dunnage)])
                rows.append((cast, piece, 24 * days, read, designed.parts(24 * days, dunnage).total, *parts))
    table = np.array(rows)
    readings = learning.Readings(table[:, 0].astype(int), table[:, 1].astype(int), table[:, 5:], table[:, 3])
    return readings, table[:, 2], table[:, 4]


def trial(truth: Truth, seed: int) -> learning.Array:
    """Learn from the first pieces, and predict those of later casts.

    Rows: read, designed, built, learned and its band, and those two again once told the piece's earlier readings.
    """
    readings, _, designed = simulate(truth, LEARNED_FROM + JUDGED_ON, seed)
    later = readings.piece >= LEARNED_FROM
    model, new = learning.fit(readings.where(~later)), readings.where(later)
    unread = model.belief.widened(model.scatter.of_casts + model.scatter.of_pieces)
    told = np.full((2, len(new.camber)), np.nan)
    for last in range(len(DAYS) - 1, len(new.camber), len(DAYS)):
        earlier = slice(last + 1 - len(DAYS), last)
        belief = learning.for_piece(model.belief, model.scatter, (new.parts[earlier], new.camber[earlier]), [])
        told[:, last] = belief.predict(new.parts[last], model.scatter.noise)
    learned = unread.predict(new.parts, model.scatter.noise)
    return np.array([new.camber, designed[later], new.parts[:, 0], *learned, *told])


def accuracy() -> None:
    print(
        f"Simulated: {PLANTS} plants of each kind, fitted on {LEARNED_FROM} pieces, judged on {JUDGED_ON} later ones."
    )
    print("concrete      strength stiffness creep | design bias | RMS error, in: designed built learned | ratio | held")
    for truth in TRUTHS:
        read, designed, built, learned, band, told, narrow = np.hstack([trial(truth, seed) for seed in range(PLANTS)])
        rms = [float(np.sqrt(np.mean((one - read) ** 2))) for one in (designed, built, learned)]
        print(
            f"{truth.name:<14}{truth.strength:8.2f}{truth.stiffness:10.2f}{truth.creep:6.1f} |"
            f"{designed.mean() / read.mean() - 1:+12.0%} |{rms[0]:24.2f}{rms[1]:6.2f}{rms[2]:8.2f} |"
            f"{rms[2] / rms[0]:6.2f} |{np.mean(abs(learned - read) <= band):6.1%}"
        )
        last = learning.errors(told, read, narrow)
        print(f"  the last reading, told the piece's earlier ones: RMS {last['rms']:.2f} in, held {last['held']:.1f}%")


def refit_time(pieces: int = 5000) -> None:
    """Through a scratch database: reading the samples, the fit, the left-out errors, and saving them."""
    import django
    from django.core.management import call_command
    from django.db import connection

    readings, hours, designed = simulate(TRUTHS[0], pieces, 0)
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"CASTLINE_HOME": home, "DJANGO_SETTINGS_MODULE": "castline.settings"}
        django.setup()
        call_command("migrate", verbosity=0)
        from qc.camber import upkeep
        from qc.camber.models import Fit, Sample

        columns = (readings.cast.tolist(), readings.piece.tolist(), hours, readings.camber, designed, *readings.parts.T)
        names = ("cast_id", "piece_id", "hours", "camber", "designed", "total", "growth", "prestress", "early")
        rows = (dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))
        # A refit reads no table but these two, so the rows that they point to are not made.
        with connection.constraint_checks_disabled():
            Sample.objects.bulk_create(Sample(reading_id=pk, mix_id=1, **row) for pk, row in enumerate(rows, 1))
            wall, cpu = time.perf_counter(), time.process_time()
            upkeep.refit(1)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        report = Fit.objects.get().report
        connection.close()
    print(f"Refit of {report['pieces']:,} pieces, {report['readings']:,} readings: {wall:.2f} s ({cpu:.2f} s of CPU).")


if __name__ == "__main__":
    accuracy()
    refit_time()
