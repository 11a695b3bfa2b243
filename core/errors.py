"""The ways in which Castline says no. Each message is written for the person who will read it."""


class CastlineError(Exception):
    def __init__(self, message: str, *, field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.field = field

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class BadInput(CastlineError, ValueError):
    """Input that cannot be read or cannot be true. `field` is its key, such as `rows[3].height` (rows count from 1)."""


class Refused(CastlineError):
    """A request that the state of the records does not allow, such as a signature over a failed check."""


class Forbidden(CastlineError):
    """A request that this person's role does not allow."""
