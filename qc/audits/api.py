from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, shape, version
from core.api.views import action, collection, document
from core.errors import BadInput
from core.people.models import Credential, Plant
from core.roles import EVERYONE, STAFF
from qc.audits import forms, readiness, standing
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
    words = serializers.CharField(help_text="The gap, as the page words it.")
    check = CheckSerializer()


class AuditSampleSerializer(serializers.Serializer[Any]):
    seed = serializers.CharField()
    population = serializers.IntegerField()
    pieces = serializers.ListField(child=serializers.IntegerField(), source="ids")


class AuditReminderSerializer(serializers.Serializer[Any]):
    words = serializers.CharField()
    about = serializers.CharField()
    overdue = serializers.BooleanField()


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


class Reminders(generics.GenericAPIView[Any]):
    roles, serializer_class, filter_backends, pagination_class = STAFF, AuditReminderSerializer, (), None

    @extend_schema(responses=AuditReminderSerializer(many=True), summary="Certificates and answers that fall due")
    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(standing.reminders(Plant.current().day()), many=True).data)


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
    path("audit-reminders/", Reminders.as_view()),
    path("audit-sample/", Sample.as_view()),
    *collection(
        "audits",
        shape(Audit, "held_on occasion auditor status grade summary", version=version()),
        filters=["occasion", "status"],
        form=forms.AuditForm,
    ),
    document("audits/<int:pk>/report/", Audit, "The auditor's report"),
    *collection("findings", FindingSerializer, filters=["audit", "status", "severity"]),
    action("audits/<int:pk>/findings/", Audit, forms.FindingForm, FindingSerializer),
    action("findings/<int:pk>/answer/", Finding, forms.AnswerForm, FindingSerializer),
    action("findings/<int:pk>/close/", Finding, forms.CloseFindingForm, FindingSerializer),
    *collection(
        "plant-certificates",
        shape(PlantCertificate, f"issuer category other_categories withdrawn_on {_TERM}", version=version()),
        filters=["category"],
        form=forms.PlantCertificateForm,
    ),
    document("plant-certificates/<int:pk>/copy/", PlantCertificate, "The copy of the certificate"),
    *collection(
        "credentials",
        shape(Credential, f"person kind {_TERM}", version=version()),
        filters=["person", "kind"],
        form=forms.CredentialForm,
    ),
    document("credentials/<int:pk>/copy/", Credential, "The copy of the certificate"),
]
