from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, CheckSerializer, SignatureSerializer, shape
from core.api.views import RecordView, action, collection
from core.background.api import RunSerializer
from core.roles import QC, STAFF
from plant.casts.models import Cast
from plant.resources.models import Bed, Mix
from qc.curing.curves.forms import ApproveForm, CheckForm, CurveForm, WithdrawForm
from qc.curing.forms import AssignForm, LogForm, StandInForm
from qc.curing.imports.forms import AnswerForm, LogImportForm, SaveForm
from qc.curing.imports.views import Draft
from qc.curing.live.api import ReadingsView
from qc.curing.live.forms import RecordForm, RenewForm, RevokeForm, SensorForm
from qc.curing.models import Assignment, CheckingBreak, CureLog, Curve, Sensor, StandIn
from qc.curing.outlook import Outlook

LogReply = shape(CureLog, f"cast sensor thermometer channels unit date_order notes {FACT}")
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
    "mix curing basis form tests fits shortfall made_by made_at",
    status=serializers.CharField(read_only=True),
    lapse=serializers.CharField(read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)
BreakReply = shape(CheckingBreak, "curve test maturity strength broken_at", verdict=CheckSerializer(read_only=True))
StandInReply = shape(StandIn, "cast curve at grounds", signature=SignatureSerializer(read_only=True))


class CureChannelSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="channel.name")
    role = serializers.CharField(source="channel.role")
    faults = serializers.IntegerField(source="channel.faults")
    last = serializers.DateTimeField(source="channel.last")
    temperature_time_factor = serializers.FloatField()
    equivalent_age = serializers.FloatField()


class CureEstimateSerializer(serializers.Serializer[Any]):
    """The fit and its 95% prediction band."""

    low = serializers.FloatField()
    strength = serializers.FloatField()
    high = serializers.FloatField()


class CureSerializer(serializers.Serializer[Any]):
    """A cure as it stands, with live readings that are not on record yet."""

    answer = serializers.CharField()
    break_at = serializers.DateTimeField(allow_null=True)
    needed = serializers.FloatField(help_text="The release strength.")
    curve = serializers.IntegerField(source="curve.pk", allow_null=True)
    estimate = CureEstimateSerializer(allow_null=True)
    governing = serializers.CharField(source="governing.channel.name", allow_null=True)
    channels = CureChannelSerializer(source="cure.maturities", many=True, default=())
    checks = CheckSerializer(many=True)


class CureView(RecordView):
    model, roles, serializer_class = Cast, STAFF, CureSerializer

    @extend_schema(summary="A cast's cure, and when to break its release cylinders")
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(Outlook(self.get_object())).data)


urlpatterns = [
    path("casts/<int:pk>/cure/", CureView.as_view()),
    *collection("cure-logs", LogReply, filters=["cast"], form=LogForm),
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
