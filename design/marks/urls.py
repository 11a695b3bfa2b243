from django.urls import path

from core.pages.views import form_page
from design.jobs.models import Job
from design.marks import forms, views
from design.marks.models import Mark

urlpatterns = [
    path("jobs/<int:pk>/marks/new/", form_page(forms.MarkForm, Job), name="mark-new"),
    path("jobs/<int:pk>/marks/import/", form_page(forms.ImportForm, Job), name="mark-import"),
    path("marks/<int:pk>/", views.mark, name="mark"),
    path("marks/<int:pk>/revise/", form_page(forms.MarkForm, Mark), name="mark-revise"),
    path("revisions/<int:pk>/", views.revision, name="revision"),
]
