from core.api.serializers import shape, version
from core.api.views import collection
from design.jobs.forms import JobForm
from design.jobs.models import Job

JobSerializer = shape(Job, "number name owner units spec", version=version())

urlpatterns = collection("jobs", JobSerializer, filters=["number", "owner"], form=JobForm)
