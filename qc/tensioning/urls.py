from django.urls import path

from core.pages.views import form_page
from qc.tensioning import forms, views
from qc.tensioning.models import StrandReading, Temperatures

urlpatterns = [
    path("casts/<int:pk>/strands/", views.strands, name="cast-strands"),
    path("sheets/<int:pk>/reading-preview/", views.preview, name="reading-preview"),
    path("plant/beds/<int:pk>/drift/", views.bed_drift, name="bed-drift"),
    path("plant/instruments/<int:pk>/drift/", views.jack_drift, name="jack-drift"),
    path("strand-readings/<int:pk>/correct/", form_page(forms.ReadingForm, StrandReading), name="reading-correct"),
    path(
        "temperatures/<int:pk>/correct/", form_page(forms.TemperaturesForm, Temperatures), name="temperatures-correct"
    ),
]
