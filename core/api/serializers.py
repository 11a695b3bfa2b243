"""The shapes of replies, and of the forms that requests fill in."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django import forms
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.checks import Status
from core.ledger.models import Signature
from core.ledger.records import Recorded
from core.pages import fields
from core.pages.forms import ServiceForm


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "array", "items": {"type": "number"}}]})
class _Limit(serializers.JSONField):
    pass


class CheckSerializer(serializers.Serializer[Any]):
    """A verdict. `limit` is a number, or the low and high ends of a range."""

    id = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    status = serializers.ChoiceField([status.value for status in Status])
    value = serializers.FloatField(allow_null=True)
    limit = _Limit(allow_null=True)
    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)
    measure = serializers.CharField()
    clause = serializers.CharField(allow_blank=True)
    note = serializers.CharField(allow_blank=True)

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return dict(instance.as_json())


class SignatureSerializer(serializers.ModelSerializer[Signature]):
    class Meta:
        model = Signature
        fields = ["id", "signer_name", "role", "at", "meaning", "program", "digest"]


class _Reply(serializers.ModelSerializer[Any]):
    def include_extra_kwargs(self, kwargs: Any, extra_kwargs: Any) -> Any:
        # A read-only field loses this, and the schema would then not allow a choice that is still empty.
        blank = {"allow_blank": True} if kwargs.get("allow_blank") else {}
        return {**super().include_extra_kwargs(kwargs, extra_kwargs), **blank}


def shape(model: type[Recorded], names: str, /, **extra: serializers.Field[Any, Any, Any, Any]) -> Any:
    """A serializer for replies. The fields are named, so that a new column is never published by accident."""
    listed = ["id", *names.split(), *extra]
    meta = type("Meta", (), {"model": model, "fields": listed, "read_only_fields": ["id", *names.split()]})
    return type(f"{model.__name__}Serializer", (_Reply,), {"Meta": meta, **extra})


def version() -> serializers.CharField:
    return serializers.CharField(read_only=True, help_text="Send this back with a change.")


FACT = "recorded_by recorded_at corrects reason"


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class _Amount(serializers.JSONField):
    pass


_KINDS: tuple[tuple[type[forms.Field], Any], ...] = (
    (fields.QuantityField, _Amount),
    (
        forms.ModelMultipleChoiceField,
        lambda **options: serializers.ListField(child=serializers.IntegerField(), **options),
    ),
    (forms.ModelChoiceField, serializers.IntegerField),
    (forms.MultipleChoiceField, lambda **options: serializers.ListField(child=serializers.CharField(), **options)),
    (forms.IntegerField, serializers.IntegerField),
    (forms.BooleanField, serializers.BooleanField),
    (forms.DateTimeField, serializers.DateTimeField),
    (forms.DateField, serializers.DateField),
    (forms.FileField, serializers.FileField),
    (forms.Field, serializers.CharField),
)


@cache
def request_shape(form: type[ServiceForm], correcting: bool = False) -> Any:
    """Describes a form for the schema. The form itself does the parsing."""
    app = form.__module__.split(".")[1].title()
    found = {name: field for name, field in form.all_fields().items() if correcting or name != "reason"}
    return _describe(f"{app}{form.__name__}{'Correction' if correcting else ''}", found)


def _describe(name: str, form_fields: Mapping[str, forms.Field]) -> Any:
    described = {}
    for key, field in form_fields.items():
        options: dict[str, Any] = {"required": field.required and field.initial is None, "help_text": field.label}
        if isinstance(field, fields.RowsField):
            described[key] = _describe(f"{name}{key.title()}", field.columns)(many=True, **options)
        elif type(field) in (forms.ChoiceField, forms.TypedChoiceField) and (values := _values(field)):
            described[key] = serializers.ChoiceField(values, **options)
        else:
            described[key] = next(make for kind, make in _KINDS if isinstance(field, kind))(**options)
    return type(f"{name}Serializer", (serializers.Serializer,), described)


def _values(field: Any) -> list[str]:
    pairs = (
        pair for value, label in field.choices for pair in (label if isinstance(label, list) else [(value, label)])
    )
    return [value for value, _ in pairs if value]
