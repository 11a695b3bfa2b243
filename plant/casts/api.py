from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import shape, version
from core.api.views import FileView, RecordView, action, collection
from core.roles import STAFF
from design.jobs.models import Job
from plant.casts import forms, keeping, schedule, services, views
from plant.casts.models import BuiltIn, Cast, Piece


class _Arrangement(serializers.CharField):
    def to_representation(self, cast: Any) -> str:
        return services.arrangement(cast)


CastSerializer = shape(
    Cast,
    "job bed mix pour_date days gap lead on_anchors pretensioned stage cleared_at poured_at released_at pieces",
    number=serializers.CharField(read_only=True),
    version=version(),
    arrangement=_Arrangement(source="*", read_only=True, help_text="Send this as the version when placing pieces."),
)
PieceSerializer = shape(
    Piece,
    "serial cast revision place start stage shipped_at replaces location",
    job=serializers.IntegerField(source="cast.job_id", read_only=True),
    mark=serializers.CharField(source="revision.mark.name", read_only=True),
)


class OrderedMarkSerializer(serializers.Serializer[Any]):
    mark = serializers.IntegerField(source="pk")
    name = serializers.CharField()
    ordered = serializers.IntegerField(allow_null=True)
    needed_by = serializers.DateField(allow_null=True)
    planned = serializers.IntegerField()
    made = serializers.IntegerField()
    rejected = serializers.IntegerField()
    to_cast = serializers.IntegerField(allow_null=True, help_text="Below zero where more are cast than ordered.")


class OrdersSerializer(serializers.Serializer[Any]):
    version = version()
    marks = OrderedMarkSerializer(many=True)

    def to_representation(self, job: Any) -> dict[str, Any]:
        marks = schedule.tallied(job.marks.all())
        return super().to_representation({"version": keeping.orders_version(job), "marks": marks})


class Tally(RecordView):
    model, queryset, roles = Job, Job.objects.none(), STAFF

    @extend_schema(responses=OrdersSerializer, summary="A job's pieces: ordered, made and still to cast")
    def get(self, request: Request, pk: int) -> Response:
        return Response(OrdersSerializer(self.get_object()).data)


class CastTags(FileView):
    model: Any = Cast
    queryset, roles = Cast.objects.none(), STAFF

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="Tags with QR codes")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.tags_of(request._request, self.get_object())


urlpatterns = [
    *collection("casts", CastSerializer, filters=["job", "bed", "stage", "pour_date"], related=["pieces"]),
    *collection(
        "pieces",
        PieceSerializer,
        filters=["cast", "cast__job", "stage", "serial", "location"],
        related=["cast", "revision__mark"],
    ),
    *collection("built-in-lots", shape(BuiltIn, "cast lot"), filters=["cast", "lot"]),
    action("jobs/<int:pk>/casts/", Job, forms.CastForm, CastSerializer),
    action("jobs/<int:pk>/orders/", Job, forms.OrdersForm, OrdersSerializer),
    path("jobs/<int:pk>/tally/", Tally.as_view()),
    action("casts/<int:pk>/change/", Cast, forms.ChangeCastForm, CastSerializer),
    action("casts/<int:pk>/arrange/", Cast, forms.ArrangeForm, CastSerializer),
    action("casts/<int:pk>/lots/", Cast, forms.BuiltInForm, CastSerializer),
    action("casts/<int:pk>/cancel/", Cast, forms.CancelForm, CastSerializer),
    action("pieces/<int:pk>/location/", Piece, forms.LocationForm, PieceSerializer),
    path("casts/<int:pk>/tags/", CastTags.as_view()),
    path("pieces/<int:pk>/tag/", CastTags.as_view(model=Piece)),
]
