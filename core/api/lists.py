"""Paging and filtering."""

from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django_filters import rest_framework as filters
from rest_framework.exceptions import ValidationError
from rest_framework.fields import DateTimeField
from rest_framework.filters import BaseFilterBackend
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from core.ledger.models import Entry


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500


class _Id(forms.IntegerField):
    default_validators = [MinValueValidator(0), MaxValueValidator(models.BigIntegerField.MAX_BIGINT)]


class IdFilter(filters.NumberFilter):
    field_class = _Id


class _ById(filters.FilterSet):
    # The stock filter answers differently for an id that exists, which would tell an owner of other jobs.
    FILTER_DEFAULTS = {
        **filters.FilterSet.FILTER_DEFAULTS,
        **{kind: {"filter_class": IdFilter} for kind in (models.ForeignKey, models.ManyToManyField)},
    }


class Filters(filters.DjangoFilterBackend):
    filterset_base = _ById


class ChangedSince(BaseFilterBackend):
    """The ledger knows when each row was last written."""

    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        if not (typed := request.query_params.get("changed_since")):
            return queryset
        try:
            # An unescaped + in an address arrives as a space.
            since = DateTimeField().to_internal_value(typed.replace(" ", "+") if "T" in typed else typed)
        except ValidationError as error:
            raise ValidationError({"changed_since": error.detail}) from None
        written = Entry.objects.filter(kind=queryset.model._meta.label_lower, at__gte=since)
        return queryset.filter(pk__in=written.values("record_id"))

    def get_schema_operation_parameters(self, view: Any) -> Any:
        about = {
            "description": "Only rows written at or after this time.",
            "schema": {"type": "string", "format": "date-time"},
        }
        return [{"name": "changed_since", "in": "query", "required": False, **about}]
