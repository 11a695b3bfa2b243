"""Model fields that know what they measure, so that forms, pages and reports need not be told."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from core.units import Measure, System, parse, show_range


class Quantity(models.FloatField):
    """A number in the inside units. Outside `low` to `high` it cannot be true, and is refused."""

    def __init__(self, label: str, measure: Measure, low: str, high: str, *, optional: bool = False, **options: Any):
        self.measure, self.low, self.high = measure, low, high
        if isinstance(options.get("default"), str):
            options["default"] = parse(options["default"], measure)
        if optional:
            options |= {"null": True, "blank": True}
        super().__init__(label, **options)

    def validate(self, value: float | None, model_instance: models.Model | None) -> None:
        super().validate(value, model_instance)
        if value is not None and out_of_range(value, self.measure, self.low, self.high):
            from core.pages.display import system_of  # It imports this module.

            # Only now, since finding the row's units takes a query.
            system = system_of(model_instance if hasattr(model_instance, "its_job") else None)
            raise ValidationError(out_of_range(value, self.measure, self.low, self.high, system))

    def deconstruct(self) -> Any:
        # To migrations this is a plain float, so that a range can be put right without one.
        name, _, args, options = super().deconstruct()
        return name, "django.db.models.FloatField", args, options

    def clone(self) -> Any:
        _, _, args, options = self.deconstruct()
        return models.FloatField(*args, **options)


def out_of_range(value: float, measure: Measure, low: str, high: str, system: System | None = None) -> str:
    slack = 1e-9 * abs(value)
    least, most = parse(low, measure), parse(high, measure)
    if math.isfinite(value) and least - slack <= value <= most + slack:
        return ""
    ends = show_range(least, most, measure, system) if system == System.SI else f"{low} to {high}"
    return f"This cannot be right: it must be from {ends}. Check the number and its unit."


def one_of(field: str, choices: type[models.TextChoices], name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q(**{f"{field}__in": choices.values}), name=name)


def positive(*fields: str, name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q(**{f"{field}__gt": 0 for field in fields}), name=name)
