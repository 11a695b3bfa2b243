"""The one route that a sensor's key opens."""

import math
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import exceptions, parsers, serializers, throttling, views
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import TokenAuthentication
from core.errors import BadInput
from core.ledger.canonical import sha256
from qc.curing.headings import UNITS
from qc.curing.live import services
from qc.curing.live.readings import Reading
from qc.curing.models import Sensor
from qc.curing.models.sensors import LONGEST_CHANNEL, SENSOR_ROLE

MOST_READINGS = 5000
LARGEST_BODY = 2**20
MOST_POSTS = 60
"""In a minute, for one key."""


class SensorKey(TokenAuthentication):
    """A person's key is known too, so that it is told 403 and not 401."""

    def authenticate_credentials(self, key: str) -> Any:
        sensor = Sensor.objects.filter(digest=sha256(key), revoked_at=None).first()
        return (sensor, None) if sensor else super().authenticate_credentials(key)


class SensorScheme(OpenApiAuthenticationExtension):
    target_class = SensorKey
    name = "sensor"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token KEY`, a sensor's"}


class Pace(throttling.UserRateThrottle):
    scope, rate = SENSOR_ROLE, f"{MOST_POSTS}/min"


class TooLarge(exceptions.APIException):
    status_code = 413
    default_detail = f"A batch may be at most {LARGEST_BODY >> 20} MB. Send it in parts."


@extend_schema_field({"oneOf": [{"type": "string", "format": "date-time"}, {"type": "number"}]})
class _Instant(serializers.Field[datetime, Any, str, Any]):
    def to_internal_value(self, data: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(data) if isinstance(data, str) else datetime.fromtimestamp(data, UTC)
            if moment.tzinfo is not None:
                return moment.astimezone(UTC)
        except (ValueError, TypeError, OverflowError, OSError):
            pass
        raise exceptions.ValidationError(
            "Give Unix seconds, or a time with its offset, like 2026-03-17T14:00:00-05:00."
        )


class SensorReadingSerializer(serializers.Serializer[Any]):
    channel = serializers.RegexField(r"^[^\x00-\x1f\x7f-\x9f]+\Z", max_length=LONGEST_CHANNEL)
    time = _Instant()
    temperature = serializers.FloatField(allow_null=True, help_text="Null, or outside −80 to 250 °C, is a fault.")


class SensorBatchSerializer(serializers.Serializer[Any]):
    unit = serializers.ChoiceField(UNITS)
    readings = SensorReadingSerializer(many=True, max_length=MOST_READINGS)  # type: ignore[call-arg]


class ReceiptSerializer(serializers.Serializer[Any]):
    new = serializers.IntegerField()
    repeated = serializers.IntegerField()
    faults = serializers.IntegerField()
    conflicts = serializers.IntegerField(help_text="Repeats that differ from the reading held, which stands.")


class ReadingsView(views.APIView):
    roles = write_roles = (SENSOR_ROLE,)
    authentication_classes = [SensorKey]
    throttle_classes = [Pace]
    parser_classes = [parsers.JSONParser]

    @extend_schema(request=SensorBatchSerializer, responses=ReceiptSerializer, summary="Post a sensor's readings")
    def post(self, request: Request) -> Response:
        """Late, repeated and out-of-order readings are harmless, so send a batch again whenever in doubt."""
        length = str(request.META.get("CONTENT_LENGTH"))
        if length.isdecimal() and int(length) > LARGEST_BODY:
            raise TooLarge
        try:
            batch = SensorBatchSerializer(data=request.data)
        except RecursionError:
            raise exceptions.ParseError from None
        if not batch.is_valid():
            raise exceptions.ValidationError(_by_key(batch.errors))
        unit, sensor = batch.validated_data["unit"], request.user
        assert isinstance(sensor, Sensor)
        readings = [
            Reading(one["channel"], one["time"], _celsius(one["temperature"], unit))
            for one in batch.validated_data["readings"]
        ]
        try:
            return Response(asdict(services.receive(sensor, readings)))
        except BadInput as error:
            raise exceptions.ValidationError({error.field or "detail": [error.message]}) from None


def _celsius(value: float | None, unit: str) -> float:
    return math.nan if value is None else (value - 32) / 1.8 if unit == "degF" else value


def _by_key(errors: Any) -> dict[str, Any]:
    """Each wrong reading under a key like `readings[3].time`, counted from 1."""
    found = dict(errors)
    rows = found.get("readings")
    numbered = rows.items() if isinstance(rows, dict) else enumerate(rows or ())
    wrong = {
        f"readings[{index + 1}].{key}": words
        for index, row in numbered
        if isinstance(row, dict)
        for key, words in row.items()
    }
    return {name: words for name, words in found.items() if name != "readings" or not wrong} | wrong
