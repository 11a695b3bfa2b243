from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.casts.models import Piece
from qc.camber.forms import CamberForm
from qc.camber.models import CamberReading

Reply = shape(CamberReading, f"piece {' '.join(CamberForm.names)} {FACT}")

urlpatterns = [
    *collection("camber-readings", Reply, filters=["piece"], form=CamberForm),
    action("pieces/<int:pk>/camber-readings/", Piece, CamberForm, Reply),
]
