from collections.abc import Iterator, Sequence

from django.urls import reverse

from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core.people.models import Plant
from core.roles import STAFF, Role
from plant.casts.models import Cast, Stage
from qc.cylinders import due as breaks
from qc.cylinders.models import Purpose


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    if Role.TECHNICIAN in roles:
        yield from _cylinders()
    for test in breaks.warnings().select_related("cast")[:MOST]:
        about = f"{test.cast}: its release test is low for this mix."
        yield Todo("The design strength may come out low", about, test.get_absolute_url(), ENGINEER, alert=True)


def _cylinders() -> Iterator[Todo]:
    plant = Plant.current()
    # The release hold point asks for its own cylinders.
    sets = breaks.sets_due(breaks.end_of_today(plant)).exclude(purpose=Purpose.RELEASE).select_related("cast")
    for one in sets[:MOST]:
        about = f"{one.cast}, {one.get_kind_display().lower()}: due {plant.time_text(one.due_at)}"
        yield Todo(f"Break cylinders {' '.join(one.labels)}", about, one.entry_url, TECHNICIAN)
    for cast in Cast.objects.filter(stage=Stage.POURED, cylinder_sets=None, strength_tests=None)[:MOST]:
        yield Todo("Record the cylinders made", str(cast), reverse("sets-new", args=[cast.pk]), TECHNICIAN)
