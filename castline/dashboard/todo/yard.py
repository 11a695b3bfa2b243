from collections.abc import Iterator, Sequence

from django.urls import reverse

from castline.dashboard.todo.item import ENGINEER, MOST, TECHNICIAN, Todo
from core.people.models import Plant
from core.roles import STAFF, Role
from qc.camber import gaps
from qc.camber.models import Outlook


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    if Role.TECHNICIAN in roles and (duties := gaps.due()):
        serials = list(dict.fromkeys(duty.piece.serial for duty in duties))
        late = len({duty.piece.pk for duty in duties if duty.late})
        about = ", ".join(serials[:4]) + (f" and {len(serials) - 4} more" if len(serials) > 4 else "")
        yield Todo(
            "Read the camber that is due", about + (f"; {late} late" if late else ""), reverse("yard"), TECHNICIAN
        )
    if Role.ENGINEER in roles:
        yield from _outlooks()


def _outlooks() -> Iterator[Todo]:
    coming = Outlook.objects.filter(span__erection_date__gte=Plant.current().day()).exclude(warning="")
    for outlook in coming.select_related("span").order_by("span__erection_date")[:MOST]:
        span = outlook.span
        yield Todo(f"Review the camber of {span}", outlook.warning, span.get_absolute_url(), ENGINEER)
