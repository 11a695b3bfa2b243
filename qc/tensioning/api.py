from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, CheckSerializer, shape
from core.api.views import RecordView, action, collection
from core.roles import STAFF
from plant.resources.models import Bed, Instrument
from plant.stressing.checks import why_not_pull
from plant.stressing.models import Sheet
from qc.tensioning import drift
from qc.tensioning.checks import Stressing
from qc.tensioning.forms import ReadingForm, TemperaturesForm
from qc.tensioning.models import StrandReading, Temperatures

ReadingSerializer = shape(StrandReading, f"sheet temperatures read_at {' '.join(ReadingForm.names)} {FACT}")
TemperaturesSerializer = shape(Temperatures, f"sheet strand concrete {FACT}")


class DriftSerializer(serializers.Serializer[Any]):
    """One sheet's median errors, in percent."""

    sheet = serializers.IntegerField(source="sheet.pk")
    day = serializers.DateField()
    force = serializers.FloatField()
    elongation = serializers.FloatField()
    gap = serializers.FloatField()
    readings = serializers.IntegerField()
    failed = serializers.IntegerField()


class Drift(RecordView):
    model: Any = Bed
    queryset, roles, pagination_class, filter_backends = Bed.objects.none(), STAFF, None, []
    lookup = "cast__bed"

    @extend_schema(responses=DriftSerializer(many=True), summary="Errors at the jack, by cast")
    def get(self, request: Request, pk: int) -> Response:
        return Response(DriftSerializer(drift.history(**{self.lookup: self.get_object()}), many=True).data)


class StrandSerializer(serializers.Serializer[Any]):
    """A strand's targets at the latest temperatures, and the verdict on its last reading."""

    strand = serializers.IntegerField()
    initial_gauge = serializers.FloatField(allow_null=True)
    gauge = serializers.FloatField(allow_null=True, help_text="Null where the strand must not be pulled.")
    gross_elongation = serializers.FloatField()
    net_elongation = serializers.FloatField()
    checks = CheckSerializer(many=True)
    cause = serializers.CharField(allow_blank=True)


class Strands(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Sheet, Sheet.objects.none(), STAFF, None, []

    @extend_schema(responses=StrandSerializer(many=True), summary="Where each strand stands, in the order of pulling")
    def get(self, request: Request, pk: int) -> Response:
        stressing = Stressing(self.get_object())
        allowed, rows = stressing.sheet.status == "approved" and not why_not_pull(stressing.sheet), []
        for strand in stressing.worked.order:
            target, last = stressing.target(strand, stressing.temperatures), stressing.last.get(strand)
            row = {name: getattr(target, name) if allowed else None for name in ("initial_gauge", "gauge")}
            row |= {name: getattr(target, name) for name in ("gross_elongation", "net_elongation")}
            checks, cause = (last.judgement.checks, last.judgement.cause) if last else (target.refusals, "")
            rows.append({"strand": strand, **row, "checks": checks, "cause": cause})
        return Response(StrandSerializer(rows, many=True).data)


urlpatterns = [
    path("sheets/<int:pk>/strands/", Strands.as_view()),
    path("beds/<int:pk>/drift/", Drift.as_view()),
    path("instruments/<int:pk>/drift/", Drift.as_view(model=Instrument, lookup="calibration__instrument")),
    *collection("strand-readings", ReadingSerializer, filters=["sheet", "strand"], form=ReadingForm),
    *collection("temperatures", TemperaturesSerializer, filters=["sheet"], form=TemperaturesForm),
    action("sheets/<int:pk>/strand-readings/", Sheet, ReadingForm, ReadingSerializer),
    action("sheets/<int:pk>/temperatures/", Sheet, TemperaturesForm, TemperaturesSerializer),
]
