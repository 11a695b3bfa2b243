from django.urls import path

from castline.onboarding import imports
from core.imports.routes import import_page
from design.jobs.models import Job

urlpatterns = [
    path("plant/beds/import/", import_page(imports.Beds), name="bed-import"),
    path("plant/packs/import/", import_page(imports.Packs), name="pack-import"),
    path("plant/mixes/import/", import_page(imports.Mixes), name="mix-import"),
    path("jobs/<int:pk>/marks/spreadsheet/", import_page(imports.Marks, Job), name="mark-spreadsheet"),
]
