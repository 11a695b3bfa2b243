"""How far a cast on its bed has come, and what it waits for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from castline.dashboard.todo import holds
from castline.dashboard.todo.item import ENGINEER, MANAGER, TECHNICIAN, Todo
from plant.casts.memo import heads_of
from plant.casts.models import Cast, Hold
from plant.stressing.models import Sheet, Status
from qc.holds.points import HoldPoint


@dataclass
class Standing:
    cast: Cast
    point: HoldPoint
    sheets: list[Sheet]

    @classmethod
    def of_each(cls, casts: Sequence[Cast]) -> list["Standing"]:
        heads, uncleared = heads_of(casts), [cast for cast in casts if not cast.cleared_at]
        sheets = list(Sheet.objects.filter(cast__in=uncleared).only("cast", "status", "prepared_by"))
        return [
            cls(
                cast,
                HoldPoint(Hold.RELEASE if cast.cleared_at else Hold.PRE_POUR, cast, heads),
                [sheet for sheet in sheets if sheet.cast_id == cast.pk],
            )
            for cast in casts
        ]

    def _sheet(self, status: Status) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.status == status), None)

    @cached_property
    def step(self) -> Todo:
        part, step = self.point.glance.waits_for, holds.at_point(self.point)
        if part is None or part.title != "Stressing sheet":
            return step
        if sheet := self._sheet(Status.SUBMITTED):
            url = sheet.get_absolute_url()
            return Todo("Review the stressing sheet", step.about, url, ENGINEER, sheet.prepared_by_id)
        if draft := self._sheet(Status.DRAFT):
            lacking = next((check for check in Sheet.objects.get(pk=draft.pk).checks if not check.passed), None)
            words = "Put the stressing sheet right" if lacking else "Submit the stressing sheet"
            about = f"{step.about}. It needs: {lacking.label}" if lacking else step.about
            return Todo(words, about, draft.get_absolute_url(), (*TECHNICIAN, *MANAGER))
        url = part.url if self.sheets else reverse("sheet-new", args=[self.cast.pk])
        return Todo("Prepare the stressing sheet", step.about, url, (*TECHNICIAN, *MANAGER))

    @property
    def progress(self) -> list[tuple[str, str]]:
        """The steps of a cast, each `done`, `now` or still to come."""
        cast = self.cast
        done = {
            "Layout": True,
            "Sheet": cast.cleared_at is not None or self._sheet(Status.APPROVED) is not None,
            "Pre-pour": cast.cleared_at is not None,
            "Pour": cast.poured_at is not None,
            "Release": cast.released_at is not None,
        }
        if not cast.pretensioned:
            del done["Sheet"]
        now = next((step for step, is_done in done.items() if not is_done), None)
        return [(step, "done" if is_done else "now" if step == now else "") for step, is_done in done.items()]
