from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, SignatureSerializer, shape
from core.api.views import FileView, RecordView, action, collection
from core.imports.routes import import_action
from core.people.models import Plant
from core.roles import STAFF
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.cylinders import due, forms, history, imports, models, replies
from qc.cylinders.overview import Overview
from qc.cylinders.views.cast import labels_of
from qc.cylinders.views.mix import asked_number

_BROKEN = f"purpose broken_at machine breaks {FACT}"
Reply = shape(
    models.StrengthTest,
    f"cast {_BROKEN} curing correlation ratios signature forecast forecast_low warns",
    strength=serializers.FloatField(read_only=True),
)
SetReply = shape(
    models.CylinderSet,
    f"cast number {' '.join(forms.SetForm.names)} due_at {FACT}",
    labels=serializers.ListField(child=serializers.CharField(), read_only=True),
)
CoresReply = shape(models.CoreTest, f"piece {_BROKEN}")
StrippingReply = shape(models.Stripping, f"cast stripped_at {FACT}")
SizesReply = shape(
    models.SizeCorrelation,
    "mix ratios",
    signature=SignatureSerializer(read_only=True),
    lapsed=serializers.BooleanField(read_only=True),
)


class CastCylinders(RecordView):
    model, roles, serializer_class = Cast, STAFF, replies.CastCylindersSerializer

    @extend_schema(summary="A cast's sets, and its tests with their checks")
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(Overview(self.get_object())).data)


class Labels(FileView):
    model, queryset, roles = Cast, Cast.objects.none(), STAFF

    @extend_schema(
        parameters=[OpenApiParameter("set", int, description="One set's number.")],
        responses={(200, "application/pdf"): bytes},
        summary="Cylinder labels with QR codes",
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        return labels_of(request._request, self.get_object())


class SetsDue(mixins.ListModelMixin, RecordView):
    model, queryset, roles = models.CylinderSet, models.CylinderSet.objects.none(), STAFF
    serializer_class, filterset_fields = SetReply, ["cast__job", "kind"]

    def get_queryset(self) -> Any:
        return super().get_queryset() & due.sets_due(due.end_of_today(Plant.current()) + due.AHEAD)

    @extend_schema(summary="The sets to break within a week, the soonest first")
    def get(self, request: Request) -> Response:
        return self.list(request)


class Warnings(mixins.ListModelMixin, RecordView):
    model, queryset, roles = models.StrengthTest, models.StrengthTest.objects.none(), STAFF
    serializer_class, filterset_fields, related = Reply, ["cast__job"], ["cast__job"]

    def get_queryset(self) -> Any:
        return super().get_queryset() & due.warnings()

    @extend_schema(summary="Release tests that forecast a low design strength, with no later test")
    def get(self, request: Request) -> Response:
        return self.list(request)


class MixStrength(RecordView):
    model, roles, serializer_class = Mix, STAFF, replies.MixStrengthSerializer

    @extend_schema(summary="The statistics of a mix's 28-day tests")
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(history.Strength(self.get_object())).data)


class MixSizes(RecordView):
    model, roles, serializer_class = Mix, STAFF, replies.MixSizesSerializer

    @extend_schema(summary="How much higher a mix's small cylinders break")
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(history.Sizes(self.get_object())).data)


class ReboundLines(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Mix, Mix.objects.none(), STAFF, None, ()

    @extend_schema(
        parameters=[OpenApiParameter("number", float, description="A rebound number, from 10 to 100.")],
        responses=replies.ReboundLineSerializer(many=True),
        summary="Strength against rebound number, for each hammer and age",
    )
    def get(self, request: Request, pk: int) -> Response:
        try:
            lines = history.rebounds(self.get_object(), asked_number(request._request))
        except ValidationError as error:
            raise exceptions.ValidationError({"number": error.messages}) from None
        return Response(replies.ReboundLineSerializer(lines, many=True).data)


urlpatterns = [
    path("casts/<int:pk>/cylinders/", CastCylinders.as_view()),
    path("casts/<int:pk>/cylinders/labels/", Labels.as_view()),
    path("cylinder-sets/due/", SetsDue.as_view()),
    path("strength-tests/warnings/", Warnings.as_view()),
    path("mixes/<int:pk>/strength/", MixStrength.as_view()),
    path("mixes/<int:pk>/sizes/", MixSizes.as_view()),
    path("mixes/<int:pk>/rebound-lines/", ReboundLines.as_view()),
    *collection(
        "strength-tests",
        Reply,
        filters=["cast", "cast__job", "cast__mix", "purpose", "machine"],
        related=["cast__job"],
        form=forms.BreaksForm,
    ),
    action("casts/<int:pk>/strength-tests/", Cast, forms.BreaksForm, Reply),
    action("strength-tests/<int:pk>/set-aside/", models.StrengthTest, forms.SetAsideForm, Reply),
    import_action("strength-tests/import/", imports.BreaksImport),
    *collection("cylinder-sets", SetReply, filters=["cast", "cast__job", "kind"], form=forms.SetForm),
    action("casts/<int:pk>/cylinder-sets/", Cast, forms.SetsForm, SetReply),
    *collection("core-tests", CoresReply, filters=["piece", "piece__cast", "purpose"], form=forms.CoresForm),
    action("casts/<int:pk>/core-tests/", Cast, forms.CoresForm, CoresReply),
    *collection("strippings", StrippingReply, filters=["cast"], form=forms.StrippingForm),
    action("casts/<int:pk>/stripping/", Cast, forms.StrippingForm, StrippingReply),
    *collection("size-correlations", SizesReply, filters=["mix"], related=["signature"]),
    action("mixes/<int:pk>/size-correlations/", Mix, forms.ApproveSizesForm, SizesReply),
]
for name, importer in imports.OF_A_MIX.items():
    form = importer.form
    reply = shape(form.model, f"mix {' '.join(form.names)} {FACT}")
    urlpatterns += [
        *collection(f"{name}s", reply, filters=["mix", "made_on", "left_out"], form=form),
        action(f"mixes/<int:pk>/{name}s/", Mix, form, reply),
        import_action(f"mixes/<int:pk>/{name}s/import/", importer, Mix),
    ]
