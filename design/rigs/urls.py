from django.urls import path

from core.pages.views import form_page
from design.rigs import forms, views
from design.rigs.models import Rig, TiltTest

urlpatterns = [
    path("rigs/", views.rigs, name="rigs"),
    path("rigs/new/", form_page(forms.RigForm), name="rig-new"),
    path("rigs/<int:pk>/", views.rig, name="rig"),
    path("rigs/<int:pk>/edit/", form_page(forms.RigForm, Rig), name="rig-edit"),
    path("rigs/<int:pk>/tilt-test/", form_page(forms.TiltTestForm, Rig), name="tilt-test-new"),
    path("tilt-tests/<int:pk>/correct/", form_page(forms.TiltTestForm, TiltTest), name="tilt-test-correct"),
]
