from django.urls import path

from core.imports.routes import import_page
from core.pages.views import form_page
from plant.casts.models import Cast
from qc.pours import views
from qc.pours.forms import BatchForm
from qc.pours.imports import TicketsImport
from qc.pours.models import Batch

urlpatterns = [
    path("casts/<int:pk>/pour/", views.pour, name="cast-pour"),
    path("casts/<int:pk>/pour/new/", form_page(BatchForm, Cast), name="batch-new"),
    path("casts/<int:pk>/pour/import/", import_page(TicketsImport, Cast), name="batch-import"),
    path("batches/<int:pk>/correct/", form_page(BatchForm, Batch), name="batch-correct"),
]
