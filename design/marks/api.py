from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import FileView, RecordView, action, collection
from core.roles import STAFF
from design.jobs.models import Job
from design.marks import forms, handling, inputs, views
from design.marks.editor import MarkForm, RevisionForm
from design.marks.models import Mark, Revision
from design.marks.review import Review, checks_of
from design.rigs.models import Rig


@extend_schema_field(CheckSerializer(many=True))
class _Checks(serializers.ReadOnlyField):
    def to_representation(self, value: Revision) -> Any:
        return [check.as_json() for check in checks_of(value)]


Reply = shape(
    Revision,
    "mark number data note status entered_by entered_at",
    checks=_Checks(source="*"),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)


class Result(RecordView):
    model, queryset, roles = Revision, Revision.objects.none(), STAFF

    @extend_schema(responses=dict, summary="What `castline check --json` gives, the working, and what changed")
    def get(self, request: Request, pk: int) -> Response:
        revision = self.get_object()
        before, system = revision.previous(), revision.mark.job.system
        changes = inputs.changes(before.data, revision.data, system) if before else []
        review = Review.of(revision)
        more = {name: review.content[name] for name in ("working", "rows", "camber_curve")}
        return Response(review.result | more | {"changes": [change._asdict() for change in changes]})


class Search(RecordView):
    model, queryset, roles = Revision, Revision.objects.none(), STAFF

    @extend_schema(
        parameters=[OpenApiParameter("rig", int)], responses=dict, summary="The lift points and supports that pass"
    )
    def get(self, request: Request, pk: int) -> Response:
        return Response(handling.search(self.get_object(), views.asked(request, Rig, "rig")).as_json())


class Report(FileView):
    model, queryset, roles = Revision, Revision.objects.none(), STAFF

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The calculation report")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.report_download(self.get_object())


class File(FileView):
    model, queryset, roles = Revision, Revision.objects.none(), STAFF

    @extend_schema(responses={(200, "application/toml"): bytes}, summary="The mark file")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.file_download(self.get_object())


urlpatterns = [
    *collection("marks", shape(Mark, "job name revisions"), filters=["job", "name"], related=["revisions"]),
    *collection("revisions", Reply, filters=["mark", "mark__job", "status"], related=["mark__job", "approval"]),
    action("jobs/<int:pk>/marks/", Job, MarkForm, Reply),
    action("jobs/<int:pk>/marks/import/", Job, forms.ImportForm, Reply),
    action("marks/<int:pk>/revisions/", Mark, RevisionForm, Reply),
    action("revisions/<int:pk>/approve/", Revision, forms.ApproveForm, Reply),
    path("revisions/<int:pk>/result/", Result.as_view()),
    path("revisions/<int:pk>/handling/", Search.as_view()),
    path("revisions/<int:pk>/pdf/", Report.as_view()),
    path("revisions/<int:pk>/file/", File.as_view()),
]
