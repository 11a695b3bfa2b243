"""A record's fields as people read them, for pages and reports."""

from datetime import datetime
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils import timezone
from django.utils.text import capfirst

from core.fields import Quantity
from core.people.models import Plant
from core.units import System, show


def system_of(subject: Any) -> System:
    """A job's records are read in the job's units, and the rest in the plant's."""
    job = subject.its_job() if subject is not None else None
    return System((job or Plant.current()).units)


def _field(record: Any, name: str) -> Any:
    try:
        return record._meta.get_field(name)
    except FieldDoesNotExist:
        return None


def label(record: Any, name: str) -> str:
    return str(capfirst(getattr(_field(record, name), "verbose_name", name.replace("_", " "))))


def text(record: Any, name: str, system: System) -> str:
    field, value = _field(record, name), getattr(record, name)
    if isinstance(field, Quantity):
        return show(value, field.measure, system)
    if getattr(field, "choices", None) and value:
        return str(getattr(record, f"get_{name}_display")())
    if isinstance(value, models.Manager):
        return ", ".join(str(other) for other in value.all()) or "—"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    return "—" if value is None or value == "" else str(value)
