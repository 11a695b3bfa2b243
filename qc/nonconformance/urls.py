from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from qc.nonconformance import forms, views
from qc.nonconformance.models import NonConformance, RepairProcedure

urlpatterns = [
    path("nonconformances/", views.nonconformances, name="nonconformances"),
    path("nonconformances/trends/", views.trends, name="nonconformance-trends"),
    path("nonconformances/<int:pk>/", views.nonconformance, name="nonconformance"),
    path("nonconformances/<int:pk>/pdf/", views.report, name="nonconformance-pdf"),
    path("nonconformances/<int:pk>/split/", form_page(forms.SplitForm, NonConformance), name="nonconformance-split"),
    path("casts/<int:pk>/nonconformances/new/", form_page(forms.RaiseForm, Cast), name="nonconformance-new"),
    path("nonconformances/procedures/", views.procedures, name="repair-procedures"),
    path("nonconformances/procedures/new/", form_page(forms.ProcedureForm), name="repair-procedure-new"),
    path("nonconformances/procedures/<int:pk>/", views.procedure, name="repair-procedure"),
    path(
        "nonconformances/procedures/<int:pk>/edit/",
        form_page(forms.ProcedureForm, RepairProcedure),
        name="repair-procedure-edit",
    ),
]
