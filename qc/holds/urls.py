from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast, Piece
from qc.holds import views
from qc.holds.forms import ReferForm

urlpatterns = [
    path("casts/<int:pk>/pre-pour/", views.pre_pour, name="cast-pre-pour"),
    path("casts/<int:pk>/release/", views.release, name="cast-release"),
    path("casts/<int:pk>/refer/", form_page(ReferForm, Cast), name="cast-refer"),
    path("pieces/<int:pk>/refer/", form_page(ReferForm, Piece), name="piece-refer"),
    path("pieces/<int:pk>/as-built/", views.as_built, name="piece-as-built"),
    path("pieces/<int:pk>/trial/", views.trial, name="piece-trial"),
    path("pieces/<int:pk>/load/", views.load, name="piece-load"),
    path("pieces/<int:pk>/ticket/", views.shipping_ticket, name="piece-ticket"),
]
