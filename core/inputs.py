"""Reading TOML input files into pydantic models, with errors that name the key."""

import difflib
import tomllib
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from core.errors import BadInput
from core.text import decode
from core.units import Measure, System, parse, spell_short

LARGEST_FILE = 256 * 1024


class Table(BaseModel):
    """A table of an input file. A misspelt key must never fall back to a default."""

    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, Mapping) else ():
            if key not in cls.model_fields:
                near = difflib.get_close_matches(str(key), cls.model_fields, n=1)
                hint = f"Did you mean {near[0]}?" if near else f"The keys here are {', '.join(cls.model_fields)}."
                raise BadInput(f"This key is not known. {hint}", field=str(key))
        return data


T = TypeVar("T", bound=Table)


def quantity(measure: Measure, low: str | float | None = None, high: str | float | None = None) -> BeforeValidator:
    """For `Annotated[float, quantity(Measure.SPAN, "1 ft", "300 ft")]`. Outside the range a value cannot be true."""

    def read(typed: Any) -> float:
        if isinstance(typed, bool) or not isinstance(typed, str | int | float):
            raise BadInput(f"This must be a {measure.value.noun}.")
        # Zero is the same in every unit of all but temperature.
        value = 0.0 if typed in (0, "0") and measure is not Measure.TEMPERATURE else parse(typed, measure)
        for bound, sign, word in ((low, 1, "least"), (high, -1, "most")):
            if bound is not None and sign * (value - (limit := parse(bound, measure))) < -1e-9 * abs(limit):
                in_si = str(typed).endswith(f" {measure.unit(System.SI)}")
                end = spell_short(limit, measure, System.SI) if in_si else bound
                raise BadInput(f"“{typed}” cannot be right: it must be at {word} {end}. Check the number and unit.")
        return value

    return BeforeValidator(read)


def read_toml(raw: bytes) -> dict[str, Any]:
    if len(raw) > LARGEST_FILE:
        raise BadInput(f"The file is larger than {LARGEST_FILE // 1024} kB.")
    try:
        return tomllib.loads(decode(raw))
    except (ValueError, RecursionError) as error:
        raise BadInput(f"The file is not valid TOML: {error}") from None


def validate(model: type[T], data: Mapping[str, Any]) -> T:
    """Raise `BadInput` for the first mistake, with its key as `field`."""
    try:
        return model.model_validate(data)
    except ValidationError as errors:
        error = errors.errors()[0]
    path = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"])
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, BadInput):
        raise BadInput(cause.message, field=f"{path}.{cause.field}".strip("."))
    words = {"missing": "This is required.", "model_type": "This must be a table of keys."}
    raise BadInput(words.get(error["type"], f"{error['msg']}."), field=path.strip("."))
