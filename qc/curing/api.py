from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.casts.models import Cast
from qc.curing.forms import LogForm
from qc.curing.models import CureLog

Reply = shape(CureLog, f"cast unit date_order notes {FACT}")

urlpatterns = [
    *collection("cure-logs", Reply, filters=["cast"], form=LogForm),
    action("casts/<int:pk>/cure-logs/", Cast, LogForm, Reply),
]
