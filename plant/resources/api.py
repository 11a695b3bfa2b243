from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape, version
from core.api.views import FileView, RecordView, action, collection
from core.ledger.models import Attachment
from core.pages.views import download_attachment
from core.roles import STAFF
from design import specs
from plant.resources import checks, forms
from plant.resources.due import standings
from plant.resources.models import Bed, Calibration, Instrument, Lot, Mix, Pack


def _edited(model: Any, form: Any, more: str = "", **extra: Any) -> Any:
    return shape(model, f"{' '.join(form.names)} {more}", version=version(), **extra)


MixSerializer = _edited(
    Mix,
    forms.MixForm,
    "revision",
    status=serializers.CharField(read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)
InstrumentSerializer = _edited(Instrument, forms.InstrumentForm)
PackSerializer = _edited(Pack, forms.PackForm, "in_use recalled", state=serializers.CharField(read_only=True))
LotSerializer = _edited(Lot, forms.LotForm, "recalled")


class _Expiry(serializers.DateField):
    def get_attribute(self, calibration: Calibration) -> Any:
        return checks.expiry(calibration, specs.load(specs.DEFAULT))


class AccuracySerializer(CheckSerializer):
    """The worst error of a calibration's points."""

    def get_attribute(self, calibration: Calibration) -> Any:
        return checks.accuracy(calibration, specs.load(specs.DEFAULT))


CalibrationSerializer = shape(
    Calibration,
    f"instrument {' '.join(forms.CalibrationForm.names)} void_from void_reason",
    expiry=_Expiry(read_only=True),
    accuracy=AccuracySerializer(read_only=True, allow_null=True),
)


class InstrumentStandingSerializer(serializers.Serializer[Any]):
    instrument = serializers.IntegerField(source="instrument.pk")
    holds = serializers.BooleanField(help_text="Whether it is in calibration today.")
    expiry = serializers.DateField(allow_null=True)
    soon = serializers.BooleanField(help_text="Whether its calibration is about to end.")
    note = serializers.CharField()


class Standings(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Instrument, Instrument.objects.none(), STAFF, None, []

    @extend_schema(responses=InstrumentStandingSerializer(many=True), summary="Which instruments are in calibration")
    def get(self, request: Request) -> Response:
        return Response(InstrumentStandingSerializer(standings(self.get_queryset()), many=True).data)


class AttachedFile(FileView):
    model, queryset, roles = Attachment, Attachment.objects.none(), STAFF

    @extend_schema(responses={(200, "application/octet-stream"): bytes}, summary="A certificate or other attached file")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return download_attachment(self.get_object())


urlpatterns = [
    *collection("beds", _edited(Bed, forms.BedForm), filters=["name", "kind"], form=forms.BedForm),
    *collection("instruments", InstrumentSerializer, filters=["name", "kind", "retired"], form=forms.InstrumentForm),
    *collection("calibrations", CalibrationSerializer, filters=["instrument"], related=["instrument"]),
    *collection("packs", PackSerializer, filters=["number", "heat", "condition", "recalled"], form=forms.PackForm),
    *collection("lots", LotSerializer, filters=["number", "material", "in_stock", "recalled"], form=forms.LotForm),
    *collection("mixes", MixSerializer, filters=["name", "superseded"], related=["approval"], form=forms.MixForm),
    path("instruments/standing/", Standings.as_view()),
    path("attachments/<int:pk>/", AttachedFile.as_view()),
    action("instruments/<int:pk>/calibrations/", Instrument, forms.CalibrationForm, CalibrationSerializer),
    action("calibrations/<int:pk>/void/", Calibration, forms.VoidForm, CalibrationSerializer),
    action("mixes/<int:pk>/approve/", Mix, forms.ApproveMixForm, MixSerializer),
]
