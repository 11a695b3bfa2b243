from django.urls import path

from core.imports.routes import import_page
from core.pages.views import form_page
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.cylinders import forms, imports, models
from qc.cylinders.views import cast, mix, today

urlpatterns = [
    path("concrete/", today.concrete, name="concrete"),
    path("concrete/breaks/import/", import_page(imports.BreaksImport), name="breaks-import"),
    path("casts/<int:pk>/cylinders/", cast.cylinders, name="cast-cylinders"),
    path("casts/<int:pk>/cylinders/sets/", form_page(forms.SetsForm, Cast), name="sets-new"),
    path("casts/<int:pk>/cylinders/labels/", cast.labels, name="cylinder-labels"),
    path("casts/<int:pk>/cylinders/new/", form_page(forms.BreaksForm, Cast), name="breaks-new"),
    path("casts/<int:pk>/cylinders/cores/", form_page(forms.CoresForm, Cast), name="cores-new"),
    path("casts/<int:pk>/cylinders/stripping/", form_page(forms.StrippingForm, Cast), name="stripping-new"),
    path("cylinder-sets/<int:pk>/correct/", form_page(forms.SetForm, models.CylinderSet), name="set-correct"),
    path("strength-tests/<int:pk>/correct/", form_page(forms.BreaksForm, models.StrengthTest), name="breaks-correct"),
    path("strength-tests/<int:pk>/set-aside/", cast.set_aside, name="breaks-set-aside"),
    path("core-tests/<int:pk>/correct/", form_page(forms.CoresForm, models.CoreTest), name="cores-correct"),
    path("strippings/<int:pk>/correct/", form_page(forms.StrippingForm, models.Stripping), name="stripping-correct"),
    path("concrete/mixes/<int:pk>/strength/", mix.strength, name="mix-strength"),
    path("concrete/mixes/<int:pk>/sizes/", mix.sizes, name="mix-sizes"),
    path("concrete/mixes/<int:pk>/rebound/", mix.rebound, name="mix-rebound"),
]
for name, importer in imports.OF_A_MIX.items():
    form = importer.form
    urlpatterns += [
        path(f"concrete/mixes/<int:pk>/{name}s/new/", form_page(form, Mix), name=f"{name}-new"),
        path(f"concrete/mixes/<int:pk>/{name}s/import/", import_page(importer, Mix), name=f"{name}-import"),
        path(f"concrete/{name}s/<int:pk>/correct/", form_page(form, form.model), name=f"{name}-correct"),
    ]
