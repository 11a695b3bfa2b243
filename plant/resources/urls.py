from django.urls import path

from core.pages.views import form_page
from plant.resources import forms, views
from plant.resources.models import Bed, Calibration, Instrument, Lot, Mix, Pack

urlpatterns = [
    path("plant/", views.resources, name="resources"),
    path("plant/packs/", views.packs, name="packs"),
    path("plant/lots/", views.lots, name="lots"),
    path("plant/instruments/<int:pk>/calibrate/", form_page(forms.CalibrationForm, Instrument), name="calibration-new"),
    path("plant/calibrations/<int:pk>/void/", form_page(forms.VoidForm, Calibration), name="calibration-void"),
    path("attachments/<int:pk>/", views.attachment, name="attachment"),
]
for name, plural, view, form, model in (
    ("bed", "beds", views.bed, forms.BedForm, Bed),
    ("instrument", "instruments", views.instrument, forms.InstrumentForm, Instrument),
    ("pack", "packs", views.pack, forms.PackForm, Pack),
    ("lot", "lots", views.lot, forms.LotForm, Lot),
    ("mix", "mixes", views.mix, forms.MixForm, Mix),
):
    urlpatterns += [
        path(f"plant/{plural}/new/", form_page(form), name=f"{name}-new"),
        path(f"plant/{plural}/<int:pk>/", view, name=name),
        path(f"plant/{plural}/<int:pk>/edit/", form_page(form, model), name=f"{name}-edit"),
    ]
