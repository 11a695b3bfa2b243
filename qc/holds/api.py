from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import RecordView, action
from core.roles import EVERYONE
from plant.casts.models import Cast, Hold, Piece
from qc.holds import forms, points
from qc.holds.models import SignOff, Stamp
from qc.nonconformance.api import Reply as NonConformanceSerializer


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


SignOffSerializer = shape(SignOff, "hold cast piece", signature=SignatureSerializer(read_only=True))
StampSerializer = shape(Stamp, "piece", signature=SignatureSerializer(read_only=True))

urlpatterns = [
    path("pieces/<int:pk>/holds/", Holds.as_view()),
    action("casts/<int:pk>/pre-pour/", Cast, forms.PrePourForm, SignOffSerializer),
    action("casts/<int:pk>/release/", Cast, forms.ReleaseForm, SignOffSerializer),
    action("pieces/<int:pk>/stamp/", Piece, forms.StampForm, StampSerializer),
    action("casts/<int:pk>/refer/", Cast, forms.ReferForm, NonConformanceSerializer),
    action("pieces/<int:pk>/refer/", Piece, forms.ReferForm, NonConformanceSerializer),
]
