"""The plant's day as one person sees it: each bed's cast, the oldest pieces in the yard, and what is to be done."""

from functools import cached_property

from django.db.models import Count, Q, QuerySet

from castline.dashboard.standing import Standing
from castline.dashboard.todo import audit, concrete, curing, design, holds, stressing, yard
from castline.dashboard.todo.item import MOST, Todo
from core.people.access import visible
from core.people.models import Person
from core.roles import Role
from plant.casts.memo import heads_of
from plant.casts.models import GIVEN_UP, ON_BED, Cast, Hold, Piece, Stage
from plant.resources.models import Bed
from qc.holds.points import HoldPoint

PARTS = (holds, design, stressing, concrete, curing, yard, audit)


class Day:
    def __init__(self, person: Person) -> None:
        self.person = person

    @cached_property
    def beds(self) -> list[tuple[Bed, list[Standing]]]:
        """Each bed with the cast that is on it, and the next one."""
        casts = visible(Cast, self.person).filter(stage__in=ON_BED).prefetch_related("job", "mix").order_by("pour_date")
        waiting = list(casts.annotate(live=Count("pieces", filter=~Q(pieces__stage__in=GIVEN_UP))))
        lines = {bed: [one for one in waiting if one.bed_id == bed.pk][:2] for bed in visible(Bed, self.person)}
        for bed, line in lines.items():
            for cast in line:
                cast.bed = bed
        standings = Standing.of_each([cast for line in lines.values() for cast in line])
        return [(bed, [one for one in standings if one.cast.bed_id == bed.pk]) for bed in lines]

    @property
    def in_yard(self) -> QuerySet[Piece]:
        return visible(Piece, self.person).filter(stage=Stage.RELEASED)

    @cached_property
    def yard(self) -> list[tuple[HoldPoint, Todo]]:
        pieces = list(self.in_yard.prefetch_related("cast__job", "revision__mark").order_by("pk")[:MOST])
        heads = heads_of(pieces)
        points = [HoldPoint(Hold.SHIPPING, piece, heads) for piece in pieces]
        return [(point, holds.at_point(point)) for point in points]

    @cached_property
    def _steps(self) -> list[Todo]:
        steps = (
            *(one.step for _, standings in self.beds for one in standings),
            *(step for part in PARTS for step in part.due([Role(self.person.role)])),
            *(step for _, step in self.yard),
        )
        return list(dict.fromkeys(steps))

    @property
    def alerts(self) -> list[Todo]:
        return [step for step in self._steps if step.alert]

    @property
    def mine(self) -> list[Todo]:
        return [step for step in self._steps if step.is_for(self.person) and not step.alert]
