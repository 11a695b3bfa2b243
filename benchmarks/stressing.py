"""A sheet of 80 strands and 8 pieces: its calculation and its PDF; and a recall.

Run it as `python -m benchmarks.stressing`. It works on a made-up plant in a folder of its own.
"""

import os
import tempfile
from collections.abc import Callable
from datetime import timedelta
from statistics import median
from time import perf_counter, process_time
from typing import Any

CASTS = 100
GIRDER: dict[str, Any] = {
    "mark": "G80",
    "section": {"shape": "rectangle", "width": "36 in", "depth": "60 in"},
    "length": "90 ft",
    "harp_point": "36 ft",
    "rows": [
        *({"count": 16, "height": f"{height} in"} for height in (9, 11, 13, 15)),
        *({"count": 4, "height": f"{height} in", "end_height": f"{height + 32} in"} for height in (17, 19, 21, 23)),
    ],
    "concrete": {"release_strength": "6.5 ksi", "design_strength": "8 ksi", "unit_weight": "150 pcf"},
    "strand": {"size": "0.5 in", "stress": "202.5 ksi"},
    "reinforcement": {"bonded_area": "6 in2"},
    "lifting": {"overhang": "3 ft"},
    "hauling": {"overhang": "3 ft"},
}


def timed(label: str, work: Callable[[], object], runs: int, target: str = "") -> None:
    times = []
    for _ in range(runs + 1):
        wall, cpu = perf_counter(), process_time()
        work()
        times.append((1000 * (perf_counter() - wall), 1000 * (process_time() - cpu)))
    wall, cpu = (median(column) for column in zip(*times[1:], strict=True))
    print(f"{label}{target}")
    print(f"  median of {runs}: {cpu:.1f} ms of CPU, {wall:.1f} ms by the clock; first run {times[0][1]:.1f} ms of CPU")


def measure() -> None:
    from castline.demo.equipment import add_bed, equip
    from core.people.services import found_plant, new_password, save_owner
    from design.jobs.services import save_job
    from plant.resources.services import save_bed
    from plant.stressing import calc
    from plant.stressing.models import Sheet
    from plant.stressing.reports import sheet_pdf
    from qc.recalls.services import recall

    password = new_password()
    manager = found_plant(name="Made up", time_zone="UTC", units="US", manager="manager", password=password)
    crew = equip(manager, dict.fromkeys(("manager", "engineer", "technician"), password))
    job = save_job(by=manager, number="J-1", name="Made up", owner=save_owner(by=manager, name="Made up"))
    bed = add_bed(manager, "Bed", 800)
    capacities = {"force_capacity": 3000, "overturning_capacity": 96_000, "hold_down_total": 60, "hold_up_total": 60}
    save_bed(by=manager, bed=bed, version=bed.version, anchor_spacing=24, **capacities)
    mark = crew.design(job, GIRDER)
    sheet = crew.approve(crew.lay_out(bed, [mark] * 8))
    plan, spec = sheet.planned, job.profile
    print(f"{len(plan.strands)} strands, {len(plan.pieces)} pieces, {len(sheet.worked.devices)} harping devices")
    timed("The sheet", lambda: calc.work_sheet(plan, spec), 200, " (target: under 20 ms)")
    timed("Its PDF, from the database", lambda: sheet_pdf(Sheet.objects.get(pk=sheet.pk)), 7, " (target: under 1 s)")

    for day in range(1, CASTS):
        crew.approve(crew.lay_out(bed, [mark] * 8, sheet.cast.pour_date + timedelta(days=day)))
    start = process_time()
    held = recall(by=manager, suspect=crew.pack, reason="Made up.").nonconformances.count()
    print(f"Recalling a pack from {held} casts of 8 pieces: {process_time() - start:.2f} s of CPU")


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(CASTLINE_HOME=home, DJANGO_SETTINGS_MODULE="castline.settings")
        import django
        from django.core.management import call_command

        django.setup()
        call_command("migrate", verbosity=0)
        measure()


if __name__ == "__main__":
    main()
