from dataclasses import asdict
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
from plant.stressing.checks import do_not_pull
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


class DriftHistorySerializer(serializers.Serializer[Any]):
    warning = serializers.CharField(allow_blank=True)
    points = DriftSerializer(many=True)


class Drift(RecordView):
    model: Any = Bed
    queryset, roles = Bed.objects.none(), STAFF
    lookup = "cast__bed"

    @extend_schema(responses=DriftHistorySerializer, summary="Errors at the jack, by cast")
    def get(self, request: Request, pk: int) -> Response:
        points = drift.history(**{self.lookup: self.get_object()})
        return Response(DriftHistorySerializer({"warning": drift.warning(points), "points": points}).data)


def _ends(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), help_text="The least and the most.", **options)


class StrandSerializer(serializers.Serializer[Any]):
    """A strand's targets at the latest temperatures, and the verdict on its last reading."""

    strand = serializers.IntegerField()
    needs_temperatures = serializers.BooleanField(help_text="Enter today's before pulling to these targets.")
    initial_gauge = serializers.FloatField(allow_null=True)
    gauge = serializers.FloatField(allow_null=True, help_text="Null where the strand must not be pulled.")
    gauge_range = _ends(allow_null=True)
    gross_elongation = serializers.FloatField()
    gross_range = _ends()
    net_elongation = serializers.FloatField()
    net_range = _ends()
    checks = CheckSerializer(many=True)
    cause = serializers.CharField(allow_blank=True)


class Strands(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Sheet, Sheet.objects.none(), STAFF, None, []

    @extend_schema(responses=StrandSerializer(many=True), summary="Where each strand stands, in the order of pulling")
    def get(self, request: Request, pk: int) -> Response:
        stressing = Stressing(self.get_object())
        withheld = dict.fromkeys(("initial_gauge", "gauge", "gauge_range") if do_not_pull(stressing.sheet) else ())
        stale, rows = stressing.needs_temperatures, []
        for strand in stressing.worked.order:
            target, last = stressing.target(strand, stressing.temperatures), stressing.last.get(strand)
            checks, cause = (last.judgement.checks, last.judgement.cause) if last else (target.refusals, "")
            own = {"strand": strand, "needs_temperatures": stale, "checks": checks, "cause": cause}
            rows.append(asdict(target) | withheld | own)
        return Response(StrandSerializer(rows, many=True).data)


class AttemptSerializer(serializers.Serializer[Any]):
    """The verdict on one reading. Errors are signed, in percent of the target."""

    reading = serializers.IntegerField(source="reading.pk")
    strand = serializers.IntegerField(source="reading.strand")
    corrected = serializers.BooleanField(source="reading.corrected")
    status = serializers.CharField(source="judgement.status")
    force_error = serializers.FloatField(source="judgement.force_error", allow_null=True)
    elongation_error = serializers.FloatField(source="judgement.elongation_error", allow_null=True)
    checks = CheckSerializer(source="judgement.checks", many=True)
    cause = serializers.CharField(source="judgement.cause", allow_blank=True)


class Attempts(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Sheet, Sheet.objects.none(), STAFF, None, []

    @extend_schema(responses=AttemptSerializer(many=True), summary="The verdict on every reading, oldest first")
    def get(self, request: Request, pk: int) -> Response:
        return Response(AttemptSerializer(Stressing(self.get_object()).attempts, many=True).data)


urlpatterns = [
    path("sheets/<int:pk>/strands/", Strands.as_view()),
    path("sheets/<int:pk>/attempts/", Attempts.as_view()),
    path("beds/<int:pk>/drift/", Drift.as_view()),
    path("instruments/<int:pk>/drift/", Drift.as_view(model=Instrument, lookup="calibration__instrument")),
    *collection("strand-readings", ReadingSerializer, filters=["sheet", "sheet__cast", "strand"], form=ReadingForm),
    *collection("temperatures", TemperaturesSerializer, filters=["sheet", "sheet__cast"], form=TemperaturesForm),
    action("sheets/<int:pk>/strand-readings/", Sheet, ReadingForm, ReadingSerializer),
    action("sheets/<int:pk>/temperatures/", Sheet, TemperaturesForm, TemperaturesSerializer),
]
