from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.casts.models import Cast, Piece
from qc.tolerances.forms import ChecklistForm, InspectionForm
from qc.tolerances.models import Checklist, Inspection

ChecklistSerializer = shape(Checklist, "cast answers notes recorded_by recorded_at")
InspectionSerializer = shape(Inspection, f"piece {' '.join(InspectionForm.names)} {FACT}")

urlpatterns = [
    *collection("checklists", ChecklistSerializer, filters=["cast"]),
    *collection("inspections", InspectionSerializer, filters=["piece"], form=InspectionForm),
    action("casts/<int:pk>/checklists/", Cast, ChecklistForm, ChecklistSerializer),
    action("pieces/<int:pk>/inspections/", Piece, InspectionForm, InspectionSerializer),
]
