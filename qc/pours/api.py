from rest_framework import serializers

from core.api.serializers import FACT, shape
from core.api.views import action, collection
from core.imports.routes import import_action
from plant.casts.models import Cast
from qc.pours.forms import BatchForm
from qc.pours.imports import TicketsImport
from qc.pours.models import Batch

Reply = shape(
    Batch,
    f"cast {' '.join(BatchForm.names)} {FACT}",
    total_water=serializers.FloatField(read_only=True, allow_null=True),
    water_ratio=serializers.FloatField(read_only=True, allow_null=True),
)

urlpatterns = [
    *collection("batches", Reply, filters=["cast"], related=["pieces", "lots", "instruments"], form=BatchForm),
    action("casts/<int:pk>/batches/", Cast, BatchForm, Reply),
    import_action("casts/<int:pk>/batches/import/", TicketsImport, Cast),
]
