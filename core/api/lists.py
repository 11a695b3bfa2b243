"""Paging and filtering."""

from django import forms
from django.db import models
from django_filters import rest_framework as filters
from rest_framework.pagination import PageNumberPagination


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500


class IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField


class _ById(filters.FilterSet):
    # The stock filter answers differently for an id that exists, which would tell an owner of other jobs.
    FILTER_DEFAULTS = {
        **filters.FilterSet.FILTER_DEFAULTS,
        **{kind: {"filter_class": IdFilter} for kind in (models.ForeignKey, models.ManyToManyField)},
    }


class Filters(filters.DjangoFilterBackend):
    filterset_base = _ById
