"""What hold points cost, on the demo plant: `python -m benchmarks.holds`."""

import os
import tempfile
import time
from statistics import median

from castline.commands import site

REPEATS = 9


def measure(name, work, before=lambda: None):
    from django.db import connection, reset_queries
    from django.test.utils import CaptureQueriesContext

    work()
    times = []
    for _ in range(REPEATS):
        before()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    before()
    reset_queries()
    with CaptureQueriesContext(connection) as queries:
        work()
    print(f"| {name} | {len(queries)} | {1000 * median(times):.0f} |")


def main():
    from castline.demo import build
    from plant.casts import memo
    from plant.casts.models import Hold, Piece, Stage
    from qc.holds import calc, watch
    from qc.holds.as_built import AsBuilt
    from qc.holds.points import HoldPoint

    build("America/Chicago")
    in_yard = Piece.objects.filter(stage=Stage.RELEASED).select_related("cast__job", "revision__mark")
    ready = next(piece for piece in in_yard if HoldPoint(Hold.SHIPPING, piece).can_sign)
    written = memo._slot.cache_clear
    print("| Work | Queries | CPU, ms |\n| --- | --- | --- |")
    measure("Where a ready piece stands, nothing written since", lambda: HoldPoint(Hold.SHIPPING, ready).glance)
    measure("The same, after a write to its job", lambda: HoldPoint(Hold.SHIPPING, ready).glance, written)
    measure("Its greatest cross slope, the first time", lambda: AsBuilt(ready).slope(), calc._checks.cache_clear)
    measure(f"The as-built round over {in_yard.count()} pieces and the beds", watch.look_round, watch._looked_at.clear)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CASTLINE_HOME"] = folder
        os.environ.pop("DATABASE_URL", None)
        site.start()
        site.migrate()
        main()
