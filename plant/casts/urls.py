from django.urls import path

from core.pages.views import form_page
from design.jobs.models import Job
from plant.casts import forms, views
from plant.casts.models import Cast

urlpatterns = [
    path("casts/", views.casts, name="casts"),
    path("jobs/<int:pk>/casts/new/", form_page(forms.CastForm, Job), name="cast-new"),
    path("casts/<int:pk>/edit/", form_page(forms.ChangeCastForm, Cast), name="cast-edit"),
    path("casts/<int:pk>/cancel/", form_page(forms.CancelForm, Cast), name="cast-cancel"),
    path("pieces/", views.pieces, name="pieces"),
]
