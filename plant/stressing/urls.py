from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from plant.stressing import forms, views
from plant.stressing.models import Sheet

urlpatterns = [
    path("casts/<int:pk>/sheet/", views.latest, name="cast-sheet"),
    path("casts/<int:pk>/sheet/new/", views.prepare, name="sheet-new"),
    path("casts/<int:pk>/copy/", form_page(forms.CopyForm, Cast), name="cast-copy"),
    path("sheets/", views.queue, name="sheets"),
    path("sheets/<int:pk>/pdf/", views.pdf, name="sheet-pdf"),
    path("sheets/<int:pk>/submit/", form_page(forms.SubmitForm, Sheet), name="sheet-submit"),
    path("sheets/<int:pk>/", views.sheet, name="sheet"),
    path("sheets/<int:pk>/return/", form_page(forms.ReturnForm, Sheet), name="sheet-return"),
]
