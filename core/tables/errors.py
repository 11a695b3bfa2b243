"""What the table reader raises when it will not guess."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.errors import BadInput

MOST_PROBLEMS = 1000
_SHOWN = 5


class OpenQuestion(BadInput):
    """The file can be read in more than one way. `field` is the argument that settles it, with one of `choices`."""

    def __init__(self, message: str, *, field: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message, field=field)
        self.choices = tuple(choices)


@dataclass(frozen=True, slots=True)
class Problem:
    """A cell that cannot be read. Lines and columns count from 1, as in the file."""

    line: int
    column: int
    value: str
    reason: str

    def __str__(self) -> str:
        return f"Line {self.line}, column {self.column}: “{self.value[:60]}” {self.reason}."


class BadCells(BadInput):
    """The message has the first few problems; `problems` has up to `MOST_PROBLEMS` of the `count`."""

    def __init__(self, problems: Sequence[Problem], count: int = 0, *, field: str = "") -> None:
        self.problems = tuple(problems)
        self.count = max(count, len(problems))
        more = f" There are {self.count - _SHOWN:,} more." if self.count > _SHOWN else ""
        super().__init__(" ".join(map(str, problems[:_SHOWN])) + more, field=field)
