"""Where each check that a sheet does not pass is put right."""

import re
from typing import NamedTuple

from django.urls import reverse

from core.checks import Check
from plant.stressing.models import Sheet


class Remedy(NamedTuple):
    check: Check
    words: str
    url: str


def remedies(sheet: Sheet) -> list[Remedy]:
    """Those that fail come before those that are missing."""
    unmet = sorted((check for check in sheet.checks if not check.passed), key=lambda check: not check.failed)
    return [Remedy(check, *_place(sheet, check.id)) for check in unmet]


def _place(sheet: Sheet, id: str) -> tuple[str, str]:
    if id.startswith(("stressing.bed.", "stressing.hold_")):
        return "Open the bed", reverse("bed", args=[sheet.basis["bed"]])
    if id in ("sheet.jack", "calibration.accuracy") or id.endswith("_gauge"):
        return "Open the jack", reverse("instrument", args=[sheet.calibration.instrument_id])
    if pack := re.match(r"(?:pack|sheet)\.(\d+)\.", id):
        return "Open the pack", reverse("pack", args=[pack[1]])
    if id in ("stressing.anchors", "stressing.harp_angle"):
        return "Open the layout", sheet.cast.get_absolute_url()
    return "Change the sheet's choices", reverse("sheet-new", args=[sheet.cast_id])
