from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import shape
from core.api.views import RecordView, action, collection
from core.roles import STAFF
from plant.resources.models import Instrument, Lot, Pack
from qc.recalls.forms import RecallForm
from qc.recalls.models import Recall
from qc.recalls.tracing import touched

Reply = shape(
    Recall,
    "instrument pack lot since whole_heat reason raised_by raised_at",
    nonconformances=serializers.ListField(
        source="nonconformance_ids", child=serializers.IntegerField(), read_only=True
    ),
)


class ReachSerializer(serializers.Serializer[Any]):
    since = serializers.DateField(required=False, help_text="For an instrument; by default, its last calibration.")
    whole_heat = serializers.BooleanField(required=False, help_text="For a pack.")


class TouchSerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(source="piece.pk")
    serial = serializers.CharField(source="piece.serial")
    stage = serializers.CharField(source="piece.stage")
    through = serializers.CharField(source="words")
    hold = serializers.CharField(help_text="The first hold point that a recall would stop or flag.")


class Touched(RecordView):
    model: Any = Lot
    queryset, roles, filter_backends = Lot.objects.none(), STAFF, []

    @extend_schema(parameters=[ReachSerializer], responses=TouchSerializer(many=True), summary="The pieces it touched")
    def get(self, request: Request, pk: int) -> Response:
        reach = ReachSerializer(data=request.query_params)
        reach.is_valid(raise_exception=True)
        form = RecallForm(request._request, self.get_object(), reach.validated_data, api=True)
        touches: Any = touched(form.as_asked())
        return self.get_paginated_response(TouchSerializer(self.paginate_queryset(touches), many=True).data)


urlpatterns = collection("recalls", Reply, filters=["instrument", "pack", "lot"])
for name, model in (("instruments", Instrument), ("packs", Pack), ("lots", Lot)):
    urlpatterns += [
        path(f"{name}/<int:pk>/touched/", Touched.as_view(model=model)),
        action(f"{name}/<int:pk>/recall/", model, RecallForm, Reply),
    ]
