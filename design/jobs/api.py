from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import shape, version
from core.api.views import RecordView, collection
from core.roles import EVERYONE
from design.jobs.forms import JobForm
from design.jobs.models import Job
from design.profiles.api import ProfileSerializer

JobSerializer = shape(Job, "number name owner units spec", version=version())


class Specification(RecordView):
    model, queryset, roles = Job, Job.objects.none(), EVERYONE

    @extend_schema(responses=ProfileSerializer, summary="The rules that the job started with")
    def get(self, request: Request, pk: int) -> Response:
        return Response(ProfileSerializer(self.get_object().profile).data)


urlpatterns = [
    *collection("jobs", JobSerializer, filters=["number", "owner", "spec"], form=JobForm),
    path("jobs/<int:pk>/specification/", Specification.as_view()),
]
