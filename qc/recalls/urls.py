from django.urls import path

from plant.resources.models import Instrument, Lot, Pack
from qc.recalls import views

urlpatterns = [
    path("plant/recalls/", views.recalls, name="recalls"),
    path("plant/recalls/<int:pk>/", views.recall, name="recall"),
    path("plant/instruments/<int:pk>/recall/", views.trace(Instrument), name="instrument-recall"),
    path("plant/packs/<int:pk>/recall/", views.trace(Pack), name="pack-recall"),
    path("plant/lots/<int:pk>/recall/", views.trace(Lot), name="lot-recall"),
]
