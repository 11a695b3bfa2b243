from rest_framework import serializers

from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.casts.models import Cast
from qc.cylinders.forms import BreaksForm
from qc.cylinders.models import StrengthTest

Reply = shape(
    StrengthTest, f"cast purpose broken_at machine breaks {FACT}", strength=serializers.FloatField(read_only=True)
)

urlpatterns = [
    *collection("strength-tests", Reply, filters=["cast", "purpose"], related=["cast__job"], form=BreaksForm),
    action("casts/<int:pk>/strength-tests/", Cast, BreaksForm, Reply),
]
