from collections.abc import Iterator, Sequence

from django.urls import reverse

from castline.dashboard.todo.item import ENGINEER, MANAGER, MOST, Todo
from core import clock
from core.people.models import Plant
from core.roles import STAFF, Role
from qc.audits import standing
from qc.certification.models import Comment, Seal


def due(roles: Sequence[Role] = STAFF) -> Iterator[Todo]:
    for one in standing.reminders(Plant.current().day()):
        yield Todo(one.words, one.about, one.url, MANAGER, alert=one.overdue and one.plant_wide)
    if Role.MANAGER in roles:
        yield from _seals()
    if Role.MANAGER in roles or Role.ENGINEER in roles:
        yield from _comments()


def _seals() -> Iterator[Todo]:
    for seal in Seal.objects.filter(ledger_key="", withdrawn=False, expires_at__lt=clock.now() + standing.WARNING):
        about = f"{seal}, until {seal.expires_at:%Y-%m-%d}. After that, Castline signs with one of its own."
        yield Todo("Renew the certificate that signs PDFs", about, reverse("seals"), MANAGER)


def _comments() -> Iterator[Todo]:
    for comment in Comment.objects.filter(waits=True).select_related("piece", "written_by")[:MOST]:
        about = f"{comment.written_by}, on piece {comment.piece}"
        yield Todo("Reply to the owner's comment", about, comment.get_absolute_url(), (*ENGINEER, *MANAGER))
