from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.casts.models import Cast
from qc.pours.forms import BatchForm
from qc.pours.models import Batch

Reply = shape(Batch, f"cast {' '.join(BatchForm.names)} {FACT}")

urlpatterns = [
    *collection("batches", Reply, filters=["cast"], related=["pieces"], form=BatchForm),
    action("casts/<int:pk>/batches/", Cast, BatchForm, Reply),
]
