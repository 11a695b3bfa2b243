from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from plant.stressing import forms, views
from plant.stressing.models import Sheet

urlpatterns = [
    path("casts/<int:pk>/sheet/", views.latest, name="cast-sheet"),
    path("casts/<int:pk>/sheet/new/", form_page(forms.SheetForm, Cast), name="sheet-new"),
    path("sheets/<int:pk>/", views.sheet, name="sheet"),
    path("sheets/<int:pk>/return/", form_page(forms.ReturnForm, Sheet), name="sheet-return"),
]
