from django.urls import path

from core.pages.views import form_page
from design.jobs.models import Job
from plant.casts.models import Piece
from qc.tolerances import views
from qc.tolerances.defect_forms import PhotoForm
from qc.tolerances.forms import ExposureForm, InspectionForm, PrePourForm, QuestionsForm
from qc.tolerances.models import Defect, Inspection, PrePourInspection

urlpatterns = [
    path("checklists/", views.checklists, name="checklists"),
    path("checklists/edit/", form_page(QuestionsForm), name="checklists-edit"),
    path("jobs/<int:pk>/exposure/", form_page(ExposureForm, Job), name="exposure-set"),
    path("casts/<int:pk>/checklist/", views.walk, name="checklist-new"),
    path("pieces/<int:pk>/measure/", form_page(PrePourForm, Piece), name="form-measure"),
    path("pieces/<int:pk>/measure/verdict/", views.verdict(PrePourForm), name="form-verdict"),
    path("pre-pour-measurements/<int:pk>/correct/", form_page(PrePourForm, PrePourInspection), name="form-correct"),
    path("pieces/<int:pk>/inspect/", form_page(InspectionForm, Piece), name="inspection-new"),
    path("pieces/<int:pk>/inspect/verdict/", views.verdict(InspectionForm), name="inspection-verdict"),
    path("inspections/<int:pk>/correct/", form_page(InspectionForm, Inspection), name="inspection-correct"),
    path("pieces/<int:pk>/defect/", views.defect(Piece), name="defect-new"),
    path("defects/<int:pk>/correct/", views.defect(Defect), name="defect-correct"),
    path("defects/<int:pk>/photo/", form_page(PhotoForm, Defect), name="photo-new"),
    path("photos/<int:pk>/", views.photo, name="photo"),
]
