"""Plans and sheets as JSON, and back. Nothing is worked out again on the way."""

from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import GetPydanticSchema, TypeAdapter
from pydantic_core import core_schema

from core.checks import Check
from core.working import Step

T = TypeVar("T")


def _by_its_own_methods(kind: Any, _handler: Any) -> core_schema.CoreSchema:
    written = core_schema.plain_serializer_function_ser_schema(kind.as_json)
    return core_schema.no_info_plain_validator_function(kind.from_json, serialization=written)


StoredCheck = Annotated[Check, GetPydanticSchema(_by_its_own_methods)]
StoredStep = Annotated[Step, GetPydanticSchema(_by_its_own_methods)]


def freeze(record: object) -> dict[str, Any]:
    # A plain string may stand where an enumeration is declared.
    return _adapter(record.__class__).dump_python(record, mode="json", warnings=False)


def thaw(kind: type[T], data: dict[str, Any]) -> T:
    return _adapter(kind).validate_python(data)


_adapter: Any = cache(TypeAdapter)
