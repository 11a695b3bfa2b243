from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape, version
from core.api.views import FileView, RecordView, action, collection
from core.roles import EVERYONE, STAFF
from plant.casts.models import Cast
from qc.nonconformance import forms, tally, views
from qc.nonconformance.findings import findings
from qc.nonconformance.models import NonConformance, RepairProcedure, Trial

Reply = shape(
    NonConformance,
    "cast pieces title description stops status raised_at split_from disposition grounds cause_category cause"
    " corrective_action procedure concurrence repair reinspection closed_at",
    number=serializers.CharField(read_only=True),
    kind=serializers.CharField(read_only=True),
    checks=CheckSerializer(many=True, read_only=True),
    decided=SignatureSerializer(read_only=True, allow_null=True),
    concurred=SignatureSerializer(read_only=True, allow_null=True),
    reinspected=SignatureSerializer(read_only=True, allow_null=True),
)
TrialReply = shape(
    Trial, "nonconformance piece summary changes inputs tried_at", checks=CheckSerializer(many=True, read_only=True)
)
ProcedureReply = shape(
    RepairProcedure, "name scope steps approved_by approval approved_until in_use", version=version()
)


class TrendBarSerializer(serializers.Serializer[tally.Bar]):
    name = serializers.CharField(source="label")
    count = serializers.IntegerField()
    pieces = serializers.IntegerField(allow_null=True, help_text="Poured there in the same months.")


_TRENDS = {name: TrendBarSerializer(many=True) for name in ("kind", "cause", "bed", "mix", "month")}


class Trends(RecordView):
    model, queryset, roles = NonConformance, NonConformance.objects.none(), STAFF
    pagination_class, filter_backends = None, ()

    @extend_schema(
        parameters=[OpenApiParameter("months", int, enum=tally.MONTHS, default=12)],
        responses=inline_serializer("NonConformanceTrends", dict(_TRENDS)),
        summary="Non-conformances by kind, cause, bed, mix and month",
    )
    def get(self, request: Request) -> Response:
        found = tally.trends(self.get_queryset(), views.months_of(request.GET.get("months")))
        return Response({name: [TrendBarSerializer(bar).data for bar in bars] for name, bars in found.items()})


class FindingSourceSerializer(serializers.Serializer[Any]):
    check = CheckSerializer()
    at = serializers.DateTimeField()
    evidence = serializers.CharField(source="source")
    corrected = serializers.BooleanField(help_text="Whether the evidence was corrected since.")


class RoundSerializer(serializers.Serializer[Any]):
    """One disposition, with what came of it."""

    disposition = serializers.CharField()
    grounds = serializers.CharField()
    cause_category = serializers.CharField()
    cause = serializers.CharField(allow_blank=True)
    corrective_action = serializers.CharField(allow_blank=True)
    procedure = serializers.DictField(source="frozen_procedure", allow_null=True, help_text="As it was signed.")
    trials = serializers.SerializerMethodField(help_text="Those that it rests on.")
    decided = SignatureSerializer()
    concurrence = serializers.CharField(allow_blank=True)
    concurred = SignatureSerializer(allow_null=True)
    repair = serializers.CharField(allow_blank=True)
    reinspection = serializers.CharField(allow_blank=True)
    reinspected = SignatureSerializer(allow_null=True)

    def get_trials(self, decision: NonConformance) -> list[int]:
        return [trial.pk for trial in decision.frozen_trials]


class NonConformanceHistorySerializer(serializers.Serializer[Any]):
    findings = FindingSourceSerializer(many=True)
    rounds = RoundSerializer(many=True)


class History(RecordView):
    model, queryset, roles = NonConformance, NonConformance.objects.none(), EVERYONE

    @extend_schema(responses=NonConformanceHistorySerializer, summary="Its evidence, and every disposition it has had")
    def get(self, request: Request, pk: int) -> Response:
        found = self.get_object()
        return Response(NonConformanceHistorySerializer({"findings": findings(found), "rounds": found.rounds()}).data)


class Document(FileView):
    model, queryset, roles = NonConformance, NonConformance.objects.none(), EVERYONE

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The non-conformance report")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.report_of(self.get_object())


urlpatterns = [
    *collection(
        "nonconformances",
        Reply,
        filters=["status", "kind", "stops", "disposition", "cast", "cast__job", "pieces"],
        related=["pieces", "decided", "concurred", "reinspected"],
    ),
    *collection("trials", TrialReply, filters=["nonconformance", "piece"]),
    *collection(
        "repair-procedures", ProcedureReply, filters=["in_use"], related=["approved_by"], form=forms.ProcedureForm
    ),
    path("nonconformances/trends/", Trends.as_view()),
    path("nonconformances/<int:pk>/history/", History.as_view()),
    path("nonconformances/<int:pk>/pdf/", Document.as_view()),
    action("casts/<int:pk>/nonconformances/", Cast, forms.RaiseForm, Reply),
    action("nonconformances/<int:pk>/split/", NonConformance, forms.SplitForm, Reply),
    action("nonconformances/<int:pk>/disposition/", NonConformance, forms.DispositionForm, Reply),
    action("nonconformances/<int:pk>/concurrence/", NonConformance, forms.ConcurrenceForm, Reply),
    action("nonconformances/<int:pk>/repair/", NonConformance, forms.RepairForm, Reply),
    action("nonconformances/<int:pk>/reinspection/", NonConformance, forms.ReinspectionForm, Reply),
]
