from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, shape, version
from core.api.views import action, collection
from core.errors import BadInput
from core.people.models import Credential
from core.roles import EVERYONE, STAFF
from qc.audits import forms, readiness
from qc.audits.models import Audit, Finding, PlantCertificate

_TERM = "number issued_on expires_on document"
_SCOPE = [
    OpenApiParameter("job", int, description="The job's id."),
    OpenApiParameter("start", str, description="The first pour date, as 2026-03-17. With no scope, 60 days ago."),
    OpenApiParameter("end", str, description="The last pour date."),
]
FindingSerializer = shape(
    Finding,
    "audit title severity clause due_on description status cause answer answered_by answered_on acceptance closed_on",
    version=version(),
)


class ReadinessGapSerializer(serializers.Serializer[Any]):
    topic = serializers.CharField()
    kind = serializers.CharField(help_text="Of the record that the gap is in, such as `casts.piece`.")
    record = serializers.IntegerField(source="subject.pk")
    name = serializers.CharField(source="subject")
    check = CheckSerializer()


class AuditSampleSerializer(serializers.Serializer[Any]):
    seed = serializers.CharField()
    population = serializers.IntegerField()
    pieces = serializers.ListField(child=serializers.IntegerField(), source="ids")


def _valid(form: forms.ScopeForm) -> Any:
    if not form.is_valid():
        raise exceptions.ValidationError({name: list(words) for name, words in form.errors.items()})  # type: ignore[arg-type]
    return form


class Gaps(generics.GenericAPIView[Any]):
    roles, serializer_class, filter_backends = STAFF, ReadinessGapSerializer, ()

    @extend_schema(parameters=_SCOPE, responses=ReadinessGapSerializer(many=True), summary="What an auditor would find")
    def get(self, request: Request) -> Response:
        try:
            found: Any = readiness.gaps(_valid(forms.ScopeForm(request.user, request.query_params)).casts())
        except BadInput as error:
            raise exceptions.ValidationError({"detail": [error.message]}) from None
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(found), many=True).data)


class Sample(generics.GenericAPIView[Any]):
    roles, serializer_class, filter_backends = EVERYONE, AuditSampleSerializer, ()

    @extend_schema(
        parameters=[*_SCOPE, OpenApiParameter("size", int), OpenApiParameter("seed", str)],
        summary="A random sample of pieces",
    )
    def get(self, request: Request) -> Response:
        form = _valid(forms.SampleForm(request.user, request.query_params))
        drawn = readiness.sample(form.casts(), form.cleaned_data["size"], form.cleaned_data["seed"])
        return Response(self.get_serializer(drawn).data)


urlpatterns = [
    path("audit-gaps/", Gaps.as_view()),
    path("audit-sample/", Sample.as_view()),
    *collection(
        "audits", shape(Audit, "held_on occasion auditor status grade summary", version=version()), form=forms.AuditForm
    ),
    *collection("findings", FindingSerializer, filters=["audit", "status"]),
    action("audits/<int:pk>/findings/", Audit, forms.FindingForm, FindingSerializer),
    action("findings/<int:pk>/answer/", Finding, forms.AnswerForm, FindingSerializer),
    action("findings/<int:pk>/close/", Finding, forms.CloseFindingForm, FindingSerializer),
    *collection(
        "plant-certificates",
        shape(PlantCertificate, f"issuer category other_categories withdrawn_on {_TERM}", version=version()),
        form=forms.PlantCertificateForm,
    ),
    *collection(
        "credentials",
        shape(Credential, f"person kind {_TERM}", version=version()),
        filters=["person"],
        form=forms.CredentialForm,
    ),
]
