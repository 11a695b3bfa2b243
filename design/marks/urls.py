from django.urls import path

from core.pages.views import form_page
from design.jobs.models import Job
from design.marks import forms, views

urlpatterns = [
    path("jobs/<int:pk>/marks/new/", views.new, name="mark-new"),
    path("jobs/<int:pk>/marks/preview/", views.live, name="mark-preview"),
    path("jobs/<int:pk>/marks/import/", form_page(forms.ImportForm, Job), name="mark-import"),
    path("marks/<int:pk>/", views.mark, name="mark"),
    path("marks/<int:pk>/revise/", views.revise, name="mark-revise"),
    path("revisions/<int:pk>/", views.revision, name="revision"),
    path("revisions/<int:pk>/handling/", views.search, name="revision-search"),
    path("revisions/<int:pk>/report/", views.report, name="revision-report"),
    path("revisions/<int:pk>/file/", views.export, name="revision-file"),
]
