from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, CheckSerializer, shape
from core.api.views import RecordView, action, collection
from core.imports.routes import import_action
from core.people.models import Plant
from core.roles import STAFF
from plant.casts.models import Cast
from qc.pours import checks
from qc.pours.forms import BatchForm
from qc.pours.imports import TicketsImport
from qc.pours.models import Batch

Reply = shape(
    Batch,
    f"cast {' '.join(BatchForm.names)} {FACT}",
    free_water=serializers.FloatField(read_only=True),
    total_water=serializers.FloatField(read_only=True, allow_null=True),
    water_ratio=serializers.FloatField(read_only=True, allow_null=True),
    yielded=serializers.FloatField(read_only=True, allow_null=True),
)


class BatchChecksSerializer(serializers.Serializer[Any]):
    batch = serializers.IntegerField()
    checks = CheckSerializer(many=True)


class PourSerializer(serializers.Serializer[Any]):
    placed = serializers.FloatField(help_text="The volume batched.")
    needed = serializers.FloatField(help_text="The volume of the pieces.")
    checks = CheckSerializer(many=True)
    batches = BatchChecksSerializer(many=True)


class Pour(RecordView):
    model, queryset, roles = Cast, Cast.objects.none(), STAFF

    @extend_schema(responses=PourSerializer, summary="The checks of a pour, and of each of its batches")
    def get(self, request: Request, pk: int) -> Response:
        cast, plant = self.get_object(), Plant.current()
        batches = checks.of_cast(cast)
        each = [{"batch": batch.pk, "checks": checks.batch_checks(batch, plant)} for batch in batches]
        return Response(PourSerializer(vars(checks.pour(cast, batches)) | {"batches": each}).data)


urlpatterns = [
    *collection(
        "batches",
        Reply,
        filters=["cast", "ticket", "pieces", "lots"],
        related=["pieces", "lots", "instruments"],
        form=BatchForm,
    ),
    path("casts/<int:pk>/pour/", Pour.as_view()),
    action("casts/<int:pk>/batches/", Cast, BatchForm, Reply),
    import_action("casts/<int:pk>/batches/import/", TicketsImport, Cast),
]
