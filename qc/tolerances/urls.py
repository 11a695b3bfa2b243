from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast, Piece
from qc.tolerances.forms import ChecklistForm, InspectionForm
from qc.tolerances.models import Inspection

urlpatterns = [
    path("casts/<int:pk>/checklist/", form_page(ChecklistForm, Cast), name="checklist-new"),
    path("pieces/<int:pk>/inspect/", form_page(InspectionForm, Piece), name="inspection-new"),
    path("inspections/<int:pk>/correct/", form_page(InspectionForm, Inspection), name="inspection-correct"),
]
