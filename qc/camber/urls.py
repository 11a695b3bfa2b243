from django.urls import path

from core.imports.routes import import_page
from core.pages.views import form_page
from design.jobs.models import Job
from plant.casts.models import Piece
from qc.camber import views
from qc.camber.forms import SpanForm
from qc.camber.imports import CamberImport
from qc.camber.models import CamberReading, Span

urlpatterns = [
    path("yard/", views.yard, name="yard"),
    path("yard/import/", import_page(CamberImport), name="camber-import"),
    path("yard/spans/", views.spans, name="spans"),
    path("yard/spans/<int:pk>/", views.span, name="span"),
    path("yard/spans/<int:pk>/edit/", form_page(SpanForm, Span), name="span-edit"),
    path("yard/mixes/<int:pk>/", views.mix_camber, name="mix-camber"),
    path("jobs/<int:pk>/span/", form_page(SpanForm, Job), name="span-new"),
    path("pieces/<int:pk>/camber/", views.reading(Piece), name="camber-new"),
    path("pieces/<int:pk>/camber/verdict/", views.verdict, name="camber-verdict"),
    path("camber-readings/<int:pk>/correct/", views.reading(CamberReading), name="camber-correct"),
]
