from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Piece
from qc.camber.forms import CamberForm
from qc.camber.models import CamberReading

urlpatterns = [
    path("pieces/<int:pk>/camber/", form_page(CamberForm, Piece), name="camber-new"),
    path("camber-readings/<int:pk>/correct/", form_page(CamberForm, CamberReading), name="camber-correct"),
]
