from django.urls import path

from core.pages.views import form_page
from design.jobs.models import Job
from plant.casts import forms, views
from plant.casts.models import Cast, Piece

urlpatterns = [
    path("casts/", views.casts, name="casts"),
    path("jobs/<int:pk>/casts/new/", views.lay_out, name="cast-new"),
    path("casts/<int:pk>/edit/", views.change, name="cast-edit"),
    path("casts/<int:pk>/cancel/", form_page(forms.CancelForm, Cast), name="cast-cancel"),
    path("casts/<int:pk>/arrange/", views.arrange, name="cast-arrange"),
    path("casts/<int:pk>/lots/", form_page(forms.BuiltInForm, Cast), name="cast-lots"),
    path("casts/<int:pk>/tags/", views.cast_tags, name="cast-tags"),
    path("casts/schedule/", views.schedule, name="schedule"),
    path("jobs/<int:pk>/orders/", form_page(forms.OrdersForm, Job), name="job-orders"),
    path("pieces/", views.pieces, name="pieces"),
    path("pieces/<int:pk>/tag/", views.piece_tag, name="piece-tag"),
    path("pieces/<int:pk>/location/", form_page(forms.LocationForm, Piece), name="piece-location"),
]
