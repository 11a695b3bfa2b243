from collections.abc import Sequence
from dataclasses import dataclass

from core.people.models import Person
from core.roles import Role

MOST = 8
ENGINEER, TECHNICIAN, MANAGER = (Role.ENGINEER,), (Role.TECHNICIAN,), (Role.MANAGER,)


@dataclass(frozen=True)
class Todo:
    words: str
    about: str
    url: str
    roles: Sequence[Role]
    not_for: int | None = None
    """The id of a person who may not do it, whatever their role."""
    alert: bool = False
    """It stands at the top of the home page, for everyone at the plant."""

    def is_for(self, person: Person) -> bool:
        return person.role in self.roles and person.pk != self.not_for

    @property
    def who(self) -> str:
        return " or ".join(self.roles)
