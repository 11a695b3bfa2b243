from collections.abc import Sequence
from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core import clock
from core.api.serializers import FACT, CheckSerializer, SignatureSerializer, shape
from core.api.views import RecordView, action, collection
from core.background.api import RunSerializer
from core.roles import QC, STAFF, Role
from design import specs
from plant.casts.models import Cast
from plant.resources.models import Bed, Mix
from qc.curing import release
from qc.curing.curves.checking import curve_for
from qc.curing.curves.forms import ApproveForm, CheckForm, CurveForm, WithdrawForm
from qc.curing.forms import AssignForm, LogForm, StandInForm
from qc.curing.imports.forms import AnswerForm, LogImportForm, SaveForm
from qc.curing.imports.views import Draft
from qc.curing.live import readings
from qc.curing.live.api import ReadingsView
from qc.curing.live.forms import RecordForm, RenewForm, RevokeForm, SensorForm
from qc.curing.models import Assignment, CheckingBreak, CureLog, Curve, Sensor, StandIn
from qc.curing.outlook import Outlook
from qc.cylinders.replies import EstimateSerializer

LogReply = shape(CureLog, f"cast sensor original thermometer channels unit date_order notes {FACT}")
ImportReply = shape(
    Draft,
    "cast name unit date_order series channels notes message asks choices problems log",
    status=serializers.CharField(read_only=True, help_text="reading, question, refused, ready or saved"),
    run=RunSerializer(read_only=True, allow_null=True),
)
AssignmentReply = shape(Assignment, "cast roles grounds recorded_by recorded_at")
SensorReply = shape(
    Sensor,
    "name bed thermometer made_by made_at revoked_at heard_at",
    key=serializers.CharField(read_only=True, help_text="Empty but in the reply that makes it."),
)
CurveReply = shape(
    Curve,
    "mix curing basis form source tests fits shortfall made_by made_at",
    status=serializers.CharField(read_only=True),
    lapse=serializers.CharField(read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)
BreakReply = shape(CheckingBreak, "curve test maturity strength broken_at", verdict=CheckSerializer(read_only=True))
StandInReply = shape(StandIn, "cast curve at grounds", signature=SignatureSerializer(read_only=True))


class GapSerializer(serializers.Serializer[Any]):
    start = serializers.DateTimeField()
    end = serializers.DateTimeField()


class CureAlertSerializer(serializers.Serializer[Any]):
    words = serializers.CharField()
    detail = serializers.CharField()
    raised_at = serializers.DateTimeField()


class LastReadingSerializer(serializers.Serializer[Any]):
    channel = serializers.CharField()
    time = serializers.DateTimeField()
    temperature = serializers.FloatField(source="celsius")


class CureChannelSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="channel.name")
    role = serializers.CharField(source="channel.role")
    faults = serializers.IntegerField(source="channel.faults")
    last = serializers.DateTimeField(source="channel.last")
    temperature_time_factor = serializers.FloatField()
    equivalent_age = serializers.FloatField()
    gaps = GapSerializer(many=True)


class CureSerializer(serializers.Serializer[Any]):
    """A cure as it stands, with live readings that are not on record yet."""

    answer = serializers.CharField()
    break_at = serializers.DateTimeField(allow_null=True)
    needed = serializers.FloatField(help_text="The release strength.")
    curve = serializers.IntegerField(source="curve.pk", allow_null=True)
    estimate = EstimateSerializer(allow_null=True)
    governing = serializers.CharField(source="governing.channel.name", allow_null=True)
    channels = CureChannelSerializer(source="cure.maturities", many=True, default=())
    checks = CheckSerializer(many=True)
    alerts = CureAlertSerializer(many=True)
    waiting = serializers.IntegerField(help_text="Live readings that are not on record yet.")
    assignments = AssignmentReply(source="cast.channel_assignments", many=True)
    stand_in = StandInReply(allow_null=True, help_text="Null once a release cylinder is broken.")


class CureView(RecordView):
    model, roles, serializer_class = Cast, STAFF, CureSerializer

    @extend_schema(summary="A cast's cure, and when to break its release cylinders")
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(Outlook(self.get_object())).data)


class _Listing(RecordView):
    """A short list about one record, which is neither paged nor filtered."""

    roles: Sequence[Role] = STAFF
    pagination_class, filter_backends = None, ()


class StandInChecks(_Listing):
    model, queryset = Cast, Cast.objects.none()

    @extend_schema(responses=CheckSerializer(many=True), summary="What must hold for maturity to stand in now")
    def get(self, request: Request, pk: int) -> Response:
        cast = self.get_object()
        checks, _ = release.conditions(cast, curve_for(cast.mix), clock.now(), live=True)
        return Response(CheckSerializer(checks, many=True).data)


class CurveChecks(_Listing):
    model, queryset = Curve, Curve.objects.none()

    @extend_schema(responses=CheckSerializer(many=True), summary="Whether a curve could stand in for cylinders")
    def get(self, request: Request, pk: int) -> Response:
        checks = release.curve_checks(self.get_object(), specs.load(specs.DEFAULT))
        return Response(CheckSerializer(checks, many=True).data)


class LastReadings(_Listing):
    model, queryset = Sensor, Sensor.objects.none()

    @extend_schema(
        responses=LastReadingSerializer(many=True), summary="The last reading of each of a sensor's channels"
    )
    def get(self, request: Request, pk: int) -> Response:
        return Response(LastReadingSerializer(readings.latest(self.get_object()), many=True).data)


urlpatterns = [
    path("casts/<int:pk>/stand-in/checks/", StandInChecks.as_view()),
    path("curves/<int:pk>/checks/", CurveChecks.as_view()),
    path("sensors/<int:pk>/readings/", LastReadings.as_view()),
    path("casts/<int:pk>/cure/", CureView.as_view()),
    *collection("cure-logs", LogReply, filters=["cast", "cast__job", "sensor"], form=LogForm),
    action("casts/<int:pk>/cure-logs/", Cast, LogForm, LogReply),
    *collection("log-imports", ImportReply, filters=["cast"], related=["run"], roles=QC),
    action("casts/<int:pk>/log-imports/", Cast, LogImportForm, ImportReply),
    action("cure-logs/<int:pk>/log-imports/", CureLog, LogImportForm, ImportReply),
    action("log-imports/<int:pk>/answer/", Draft, AnswerForm, ImportReply),
    action("log-imports/<int:pk>/save/", Draft, SaveForm, LogReply),
    action("casts/<int:pk>/channels/", Cast, AssignForm, AssignmentReply),
    action("casts/<int:pk>/live-readings/", Cast, RecordForm, LogReply),
    action("casts/<int:pk>/stand-in/", Cast, StandInForm, StandInReply),
    *collection("sensors", SensorReply, filters=["bed"]),
    action("beds/<int:pk>/sensors/", Bed, SensorForm, SensorReply),
    action("sensors/<int:pk>/key/", Sensor, RenewForm, SensorReply),
    action("sensors/<int:pk>/revoke/", Sensor, RevokeForm, SensorReply),
    path("sensor-readings/", ReadingsView.as_view(), name="sensor-readings"),
    *collection("curves", CurveReply, filters=["mix"], related=["mix", "approval"]),
    action("mixes/<int:pk>/curves/", Mix, CurveForm, CurveReply),
    action("curves/<int:pk>/again/", Curve, CurveForm, CurveReply),
    action("curves/<int:pk>/approval/", Curve, ApproveForm, CurveReply),
    action("curves/<int:pk>/withdraw/", Curve, WithdrawForm, CurveReply),
    action("curves/<int:pk>/checking-breaks/", Curve, CheckForm, BreakReply),
    *collection("checking-breaks", BreakReply, filters=["curve"], related=["curve"]),
]
