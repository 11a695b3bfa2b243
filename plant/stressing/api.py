from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import action, collection
from plant.casts.models import Cast
from plant.stressing import forms
from plant.stressing.models import Sheet

Reply = shape(
    Sheet,
    "cast number calibration pack method initial_force harped splices status prepared_by prepared_at comments result",
    checks=CheckSerializer(many=True, read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)

urlpatterns = [
    *collection("sheets", Reply, filters=["cast", "status"], related=["approval"]),
    action("casts/<int:pk>/sheets/", Cast, forms.SheetForm, Reply),
    action("sheets/<int:pk>/approve/", Sheet, forms.ApproveForm, Reply),
    action("sheets/<int:pk>/return/", Sheet, forms.ReturnForm, Reply),
]
