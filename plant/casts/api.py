from datetime import date, timedelta
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import shape, version
from core.api.views import FileView, RecordView, action, collection
from core.people.models import Plant
from core.roles import STAFF
from design.jobs.models import Job
from design.marks.models import Mark
from plant.casts import forms, keeping, schedule, services, views
from plant.casts.models import BuiltIn, Cast, Piece
from plant.casts.plan import Placed, drawn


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


class ShortMarkSerializer(OrderedMarkSerializer):
    job = serializers.IntegerField(source="job_id")


class ToCast(RecordView):
    model, queryset, roles, filter_backends = Mark, Mark.objects.none(), STAFF, []

    @extend_schema(responses=ShortMarkSerializer(many=True), summary="The marks that are still to cast, soonest first")
    def get(self, request: Request) -> Response:
        marks = self.paginate_queryset(schedule.still_to_cast(self.get_queryset()))
        return self.get_paginated_response(ShortMarkSerializer(marks, many=True).data)


class ScheduleDaysSerializer(serializers.Serializer[Any]):
    start = serializers.DateField(required=False, help_text="By default, today.")
    days = serializers.IntegerField(min_value=1, max_value=92, default=views.DAYS)

    def validate_start(self, start: date) -> date:
        if start.year not in schedule.YEARS:
            raise serializers.ValidationError("This date cannot be right. Check the year.")
        return start


class Schedule(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Cast, Cast.objects.none(), STAFF, None, []

    @extend_schema(
        parameters=[ScheduleDaysSerializer],
        responses=CastSerializer(many=True),
        summary="The casts that have a bed on these days",
    )
    def get(self, request: Request) -> Response:
        asked = ScheduleDaysSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        first = asked.validated_data.get("start") or Plant.current().day()
        casts = schedule.bookings(first, first + timedelta(days=asked.validated_data["days"] - 1))
        prefetch_related_objects(casts, "pieces")
        return Response(CastSerializer(casts, many=True).data)


class HoldDownSerializer(serializers.Serializer[Any]):
    piece = serializers.CharField()
    point = serializers.FloatField(help_text="The harp point, from the live end.")
    anchor = serializers.FloatField()
    ok = serializers.BooleanField(help_text="Whether the anchor is within reach.")


class HoldDowns(RecordView):
    model, queryset, roles, pagination_class, filter_backends = Cast, Cast.objects.none(), STAFF, None, []

    @extend_schema(
        responses=HoldDownSerializer(many=True), summary="Each hold-down's anchor, on a bed that has anchors"
    )
    def get(self, request: Request, pk: int) -> Response:
        cast = self.get_object()
        plan = drawn(cast.bed, [Placed.of(piece) for piece in cast.laid_pieces()], cast.job.profile, cast.job.system)
        return Response(HoldDownSerializer(plan["downs"], many=True).data)


class CastTags(FileView):
    model: Any = Cast
    queryset, roles = Cast.objects.none(), STAFF

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="Tags with QR codes")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.tags_of(request._request, self.get_object())


urlpatterns = [
    *collection("casts", CastSerializer, filters=["job", "bed", "mix", "stage", "pour_date"], related=["pieces"]),
    *collection(
        "pieces",
        PieceSerializer,
        filters=["cast", "cast__job", "revision__mark", "stage", "serial", "location"],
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
    path("casts/schedule/", Schedule.as_view()),
    path("marks/to-cast/", ToCast.as_view()),
    path("casts/<int:pk>/hold-downs/", HoldDowns.as_view()),
    path("casts/<int:pk>/tags/", CastTags.as_view()),
    path("pieces/<int:pk>/tag/", CastTags.as_view(model=Piece)),
]
