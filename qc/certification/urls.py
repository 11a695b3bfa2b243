from django.urls import path

from qc.certification import views

urlpatterns = [
    path("pieces/<int:pk>/shipping/", views.shipping, name="piece-shipping"),
    path("certificates/<int:pk>.pdf", views.certificate, name="certificate"),
]
