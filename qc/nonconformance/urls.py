from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from qc.nonconformance import forms, views

urlpatterns = [
    path("nonconformances/", views.nonconformances, name="nonconformances"),
    path("nonconformances/<int:pk>/", views.nonconformance, name="nonconformance"),
    path("casts/<int:pk>/nonconformances/new/", form_page(forms.RaiseForm, Cast), name="nonconformance-new"),
]
