from typing import Any

from rest_framework import serializers

from core.api.serializers import shape, version
from core.api.views import action, collection
from plant.resources import forms
from plant.resources.models import Bed, Calibration, Instrument, Lot, Mix, Pack


def _edited(model: Any, form: Any, more: str = "", **extra: Any) -> Any:
    return shape(model, f"{' '.join(form.names)} {more}", version=version(), **extra)


MixSerializer = _edited(Mix, forms.MixForm, "revision", status=serializers.CharField(read_only=True))
CalibrationSerializer = shape(Calibration, f"instrument {' '.join(forms.CalibrationForm.names)} void_from void_reason")

urlpatterns = [
    *collection("beds", _edited(Bed, forms.BedForm), form=forms.BedForm),
    *collection("instruments", _edited(Instrument, forms.InstrumentForm), filters=["kind"], form=forms.InstrumentForm),
    *collection("calibrations", CalibrationSerializer, filters=["instrument"]),
    *collection(
        "packs", _edited(Pack, forms.PackForm, "in_use recalled"), filters=["number", "heat"], form=forms.PackForm
    ),
    *collection("lots", _edited(Lot, forms.LotForm, "recalled"), filters=["number", "in_stock"], form=forms.LotForm),
    *collection("mixes", MixSerializer, filters=["name"], form=forms.MixForm),
    action("instruments/<int:pk>/calibrations/", Instrument, forms.CalibrationForm, CalibrationSerializer),
    action("calibrations/<int:pk>/void/", Calibration, forms.VoidForm, CalibrationSerializer),
    action("mixes/<int:pk>/approve/", Mix, forms.ApproveMixForm, MixSerializer),
]
