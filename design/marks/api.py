from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import action, collection
from design.jobs.models import Job
from design.marks import forms
from design.marks.models import Mark, Revision
from design.marks.review import Review


@extend_schema_field(CheckSerializer(many=True))
class _Checks(serializers.ReadOnlyField):
    def to_representation(self, value: Revision) -> Any:
        return Review.of(value).result["checks"]


Reply = shape(
    Revision,
    "mark number data note status entered_by entered_at",
    checks=_Checks(source="*"),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)

urlpatterns = [
    *collection("marks", shape(Mark, "job name revisions"), filters=["job", "name"], related=["revisions"]),
    *collection("revisions", Reply, filters=["mark", "status"], related=["mark__job", "approval"]),
    action("jobs/<int:pk>/marks/", Job, forms.ImportForm, Reply),
    action("revisions/<int:pk>/approve/", Revision, forms.ApproveForm, Reply),
]
