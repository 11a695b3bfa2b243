from typing import Any

from django.db import models

from plant.resources.models import Instrument, Kind


def thermometer_field() -> Any:
    return models.ForeignKey(
        Instrument,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"kind": Kind.THERMOMETER},
        help_text="Name it, and a recall of it finds these pieces.",
    )
