from django.urls import path

from core.background import views

urlpatterns = [path("runs/<int:pk>/", views.run, name="run")]
