from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from core.people.models import Plant


def plant(request: HttpRequest) -> dict[str, Any]:
    return {"plant": SimpleLazyObject(Plant.current)}
