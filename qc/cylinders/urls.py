from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from qc.cylinders import views
from qc.cylinders.forms import BreaksForm
from qc.cylinders.models import StrengthTest

urlpatterns = [
    path("casts/<int:pk>/cylinders/", views.cylinders, name="cast-cylinders"),
    path("casts/<int:pk>/cylinders/new/", form_page(BreaksForm, Cast), name="breaks-new"),
    path("strength-tests/<int:pk>/correct/", form_page(BreaksForm, StrengthTest), name="breaks-correct"),
]
