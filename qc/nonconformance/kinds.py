"""What non-conformances are counted by."""

import re

from django.db import models


class Kind(models.TextChoices):
    STRESSING = "stressing"
    FORMS = "forms", "Forms, steel and inserts"
    CONCRETE = "concrete", "Fresh concrete"
    CURING = "curing"
    STRENGTH = "strength"
    DIMENSIONS = "dimensions"
    DEFECTS = "defects", "Cracks, voids and damage"
    CAMBER = "camber", "Camber and sweep"
    AS_BUILT = "as-built", "Design, as built"
    SUPPLIES = "supplies", "Materials and equipment"
    RECORDS = "records", "Records and their order"
    OTHER = "other"


class Cause(models.TextChoices):
    UNKNOWN = "unknown", "Not found"
    MATERIALS = "materials"
    EQUIPMENT = "equipment", "Equipment or forms"
    WORKMANSHIP = "workmanship"
    METHOD = "method", "Procedure or planning"
    DESIGN = "design", "Design or drawings"
    WEATHER = "weather"
    HANDLING = "handling", "Handling or storage"
    ENTRY = "entry", "Mistyped or misread"


# The first kind with a word that the check's id holds.
_WORDS = {
    Kind.AS_BUILT: "as_built design load",
    Kind.RECORDS: "signed sequence",
    Kind.SUPPLIES: "recall jack machine calibrated instrument instruments pack lot lots mix",
    Kind.DEFECTS: "surface defect finish",
    Kind.FORMS: "checklist form",
    Kind.STRESSING: "strand strands tensioning sheet",
    Kind.CURING: "cure maturity",
    Kind.STRENGTH: "strength rebound",
    Kind.CONCRETE: "batch pour fresh",
    Kind.CAMBER: "camber sweep",
    Kind.DIMENSIONS: "dimension tolerance",
}


def kind_of(check_id: str) -> Kind:
    # A ticket is typed by a person, and may hold any word.
    check_id = re.sub(r"^batch\..*?(\.instrument\.\d+)?$", r"batch\1", check_id, flags=re.DOTALL)
    # Design strength is a strength, not a matter of design.
    words = set(check_id.replace("strength.design", "strength").split("."))
    return next((kind for kind, known in _WORDS.items() if words & set(known.split())), Kind.OTHER)
