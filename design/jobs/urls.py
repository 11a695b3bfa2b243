from django.urls import path

from core.pages.views import form_page
from design.jobs import views
from design.jobs.forms import JobForm
from design.jobs.models import Job

urlpatterns = [
    path("jobs/", views.jobs, name="jobs"),
    path("jobs/new/", form_page(JobForm), name="job-new"),
    path("jobs/<int:pk>/edit/", form_page(JobForm, Job), name="job-edit"),
    path("jobs/<int:pk>/specification/", views.specification, name="job-specification"),
]
