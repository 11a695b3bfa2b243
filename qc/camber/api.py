from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, CheckSerializer, shape, version
from core.api.views import RecordView, action, collection
from core.background.api import RunSerializer
from core.errors import Refused
from core.imports.routes import import_action
from core.roles import STAFF
from design.jobs.models import Job
from plant.casts.models import Piece
from plant.resources.models import Mix
from qc.camber import checks, erection, forecast, gaps, upkeep
from qc.camber.forms import CamberForm, RefitForm, SpanForm
from qc.camber.imports import CamberImport
from qc.camber.models import CamberReading, Span

Reply = shape(CamberReading, f"piece {' '.join(CamberForm.names)} {FACT}")
SpanSerializer = shape(Span, "job name erection_date ship_date plan_camber own_deck order", version=version())


class DutySerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(source="piece.pk")
    why = serializers.CharField()
    closes = serializers.DateTimeField()
    late = serializers.BooleanField()


class SeatSerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(source="piece.pk")
    day = serializers.DateField(help_text="Of erection.")
    designed = serializers.FloatField(source="prediction.designed")
    built = serializers.FloatField(source="prediction.built", allow_null=True)
    learned = serializers.FloatField(source="prediction.learned")
    band = serializers.FloatField(source="prediction.band", help_text="To either side, for 90%.")
    advice = serializers.CharField(allow_blank=True)
    move_to = serializers.FloatField(allow_null=True, help_text="Dunnage, from each end, that would bring it back.")


class ErectionSerializer(serializers.Serializer[Any]):
    seats = SeatSerializer(many=True)
    checks = CheckSerializer(many=True)
    warning = serializers.CharField(allow_blank=True)


class CamberModelSerializer(serializers.Serializer[Any]):
    fitted_at = serializers.DateTimeField(allow_null=True)
    readings = serializers.IntegerField()
    pieces = serializers.IntegerField(required=False)
    casts = serializers.IntegerField(required=False)
    stiffness = serializers.FloatField(required=False)
    creep = serializers.FloatField(required=False)
    left_out = serializers.JSONField(source="errors", required=False, help_text="Each prediction's errors.")


class Due(RecordView):
    """The camber readings that are due today."""

    model, roles, serializer_class, pagination_class = Piece, STAFF, DutySerializer, None
    filter_backends = ()

    @extend_schema(responses=DutySerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(DutySerializer(gaps.due(), many=True).data)


class AtErection(RecordView):
    """The span's forecast for its erection date."""

    model, roles, serializer_class, queryset = Span, STAFF, ErectionSerializer, Span.objects.none()

    def get(self, request: Request, pk: int) -> Response:
        return Response(ErectionSerializer(erection.of_span(self.get_object())).data)


class OnItsBearings(RecordView):
    """The piece's camber at erection: on its span's date or, with no span, at the usual age."""

    model, roles, serializer_class, queryset = Piece, STAFF, SeatSerializer, Piece.objects.none()

    def get(self, request: Request, pk: int) -> Response:
        piece = self.get_object()
        if not checks.allowed(piece, "camber"):
            raise Refused(f"The specification sets no camber for {piece}, so none is forecast.")
        return Response(SeatSerializer(erection.alone(forecast.of(piece), piece.spans.first())).data)


class CamberModel(RecordView):
    """What has been learned of the mix's camber, as last fitted."""

    model, roles, serializer_class, queryset = Mix, STAFF, CamberModelSerializer, Mix.objects.none()

    def get(self, request: Request, pk: int) -> Response:
        return Response(CamberModelSerializer(upkeep.report_of(self.get_object())).data)


urlpatterns = [
    *collection("camber-readings", Reply, filters=["piece"], form=CamberForm),
    *collection("spans", SpanSerializer, filters=["job"]),
    path("camber-due/", Due.as_view()),
    path("spans/<int:pk>/forecast/", AtErection.as_view()),
    path("pieces/<int:pk>/camber-forecast/", OnItsBearings.as_view()),
    path("mixes/<int:pk>/camber-model/", CamberModel.as_view()),
    action("pieces/<int:pk>/camber-readings/", Piece, CamberForm, Reply),
    action("jobs/<int:pk>/spans/", Job, SpanForm, SpanSerializer),
    action("spans/<int:pk>/change/", Span, SpanForm, SpanSerializer),
    action("mixes/<int:pk>/camber-model/refit/", Mix, RefitForm, RunSerializer),
    import_action("camber-readings/import/", CamberImport),
]
