from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape, version
from core.api.views import FileView, RecordView, action, collection
from core.roles import EVERYONE
from plant.casts.models import Cast, Hold, Piece
from qc.holds import forms, points, views
from qc.holds.as_built import AsBuilt
from qc.holds.comparison import Case
from qc.holds.models import Load, SignOff, Stamp
from qc.nonconformance.api import Reply as NonConformanceSerializer
from qc.nonconformance.api import TrialReply


class HoldCheckSerializer(CheckSerializer):
    covered_by = serializers.ListField(
        child=serializers.IntegerField(), help_text="The non-conformances whose disposition lets this check through."
    )

    def to_representation(self, instance: points.Line) -> dict[str, Any]:
        return points.line_json(instance)


class HoldSerializer(serializers.Serializer[points.HoldPoint]):
    name = serializers.ChoiceField(Hold.values, source="hold")
    signed = serializers.BooleanField()
    can_sign = serializers.BooleanField(help_text="Not yet signed, and every check passes or is covered.")
    flagged = serializers.BooleanField(help_text="Signed, but a non-conformance against it is open.")
    signature = SignatureSerializer(allow_null=True)
    checks = HoldCheckSerializer(many=True, source="lines")


class Holds(RecordView):
    model, queryset, roles = Piece, Piece.objects.none(), EVERYONE
    pagination_class, filter_backends = None, ()

    @extend_schema(responses=HoldSerializer(many=True), summary="A piece's three hold points")
    def get(self, request: Request, pk: int) -> Response:
        found: Any = points.of_piece(self.get_object())
        return Response(HoldSerializer(found, many=True).data)


class AsBuiltInputSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="label")
    designed = serializers.CharField()
    used = serializers.CharField(allow_blank=True, help_text="Empty where the design's value stands in.")


class AsBuiltCheckSerializer(serializers.Serializer[Any]):
    stage = serializers.CharField()
    designed = CheckSerializer(allow_null=True)
    built = CheckSerializer()


class AsBuiltSerializer(serializers.Serializer[Any]):
    inputs = AsBuiltInputSerializer(many=True)
    checks = AsBuiltCheckSerializer(many=True)
    greatest_slope = serializers.FloatField(allow_null=True, help_text="Rise ÷ run, once the load is planned.")


class Built(RecordView):
    model, queryset, roles = Piece, Piece.objects.none(), EVERYONE

    @extend_schema(responses=AsBuiltSerializer, summary="Release, lifting and hauling as built, beside the design")
    def get(self, request: Request, pk: int) -> Response:
        built = AsBuilt(self.get_object())
        case, slope = Case.of(built), built.slope()
        checks = [
            {"stage": stage.title, "designed": designed, "built": check}
            for stage in case.beside_the_design()
            for designed, check in stage.rows
        ]
        found = {"inputs": case.inputs(), "checks": checks, "greatest_slope": slope.greatest if slope else None}
        return Response(AsBuiltSerializer(found).data)


class Ticket(FileView):
    model, queryset, roles = Piece, Piece.objects.none(), EVERYONE

    @extend_schema(
        responses={(200, "application/pdf"): bytes}, summary="The shipping ticket; a draft until it is signed"
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.ticket_of(self.get_object())


class LoadPreview(forms.LoadForm):
    title = "Check a load, and save nothing"
    save = forms.LoadForm.preview


class LoadPreviewSerializer(serializers.Serializer[Any]):
    checks = CheckSerializer(many=True, source="results")
    greatest_slope = serializers.FloatField(source="ticket.greatest_slope", allow_null=True)


class TrialPreview(forms.TrialForm):
    title = "Try a change, and save nothing"
    save = forms.TrialForm.preview


class TriedStageSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    checks = CheckSerializer(many=True)


class TrialPreviewSerializer(serializers.Serializer[Any]):
    summary = serializers.CharField()
    stages = TriedStageSerializer(many=True)


LoadSerializer = shape(Load, "piece rig overhang right_overhang ships_on cross_slope route", version=version())
SignOffSerializer = shape(SignOff, "hold cast piece", signature=SignatureSerializer(read_only=True))
StampSerializer = shape(Stamp, "piece", signature=SignatureSerializer(read_only=True))

urlpatterns = [
    path("pieces/<int:pk>/holds/", Holds.as_view()),
    path("pieces/<int:pk>/as-built/", Built.as_view()),
    path("pieces/<int:pk>/ticket/", Ticket.as_view()),
    *collection("loads", LoadSerializer, filters=["piece", "rig", "ships_on"]),
    action("pieces/<int:pk>/load/", Piece, forms.LoadForm, LoadSerializer),
    action("pieces/<int:pk>/load/preview/", Piece, LoadPreview, LoadPreviewSerializer, 200),
    action("pieces/<int:pk>/trials/preview/", Piece, TrialPreview, TrialPreviewSerializer, 200),
    action("pieces/<int:pk>/trials/", Piece, forms.TrialForm, TrialReply),
    action("casts/<int:pk>/pre-pour/", Cast, forms.PrePourForm, SignOffSerializer),
    action("casts/<int:pk>/release/", Cast, forms.ReleaseForm, SignOffSerializer),
    action("pieces/<int:pk>/stamp/", Piece, forms.StampForm, StampSerializer),
    action("casts/<int:pk>/refer/", Cast, forms.ReferForm, NonConformanceSerializer),
    action("pieces/<int:pk>/refer/", Piece, forms.ReferForm, NonConformanceSerializer),
]
