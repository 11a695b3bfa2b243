"""What an app says of its import. `routes.import_page` and `routes.import_action` make the rest."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

from django import forms

from core.ledger.records import Recorded
from core.pages.display import system_of
from core.roles import Role


class Row(dict[str, Any]):
    """One line's cleaned values, by field name. An empty cell is None, or "" for text."""

    line: int


class TableImport:
    title: ClassVar[str]
    intro: ClassVar[str] = ""
    roles: ClassVar[Sequence[Role]]
    aliases: ClassVar[Mapping[str, Sequence[str]]] = {}
    """Other headings that a field goes by, beside its name and its label."""
    most_rows: ClassVar[int] = 2000
    """Other writers wait while an import is saved."""

    def __init__(self, by: Any, subject: Any = None) -> None:
        self.by, self.subject, self.system = by, subject, system_of(subject)

    def fields(self) -> dict[str, forms.Field]:
        """The columns. A choice is matched by value or label, and a record by `to_field_name` or else its name.

        A field's `initial` fills its empty cells. A time is always required, since "now" means nothing in a file.
        """
        raise NotImplementedError

    def groups(self, rows: list[Row]) -> Iterable[list[Row]]:
        """The rows that make one record."""
        return ([row] for row in rows)

    def save(self, rows: list[Row]) -> Recorded:
        """Call the service for one group. Its refusal is listed under the group's first line and its field's column."""
        raise NotImplementedError

    def plot(self, rows: list[Row]) -> Any:
        """A drawing for the preview, from the rows that could be read."""
        return None

    def next_url(self) -> str:
        return str(self.subject.get_absolute_url())
