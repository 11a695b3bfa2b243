from typing import Any

from django.http import FileResponse, HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import shape
from core.api.views import FileView, RecordView, action, collection
from core.background.api import RunSerializer
from core.errors import BadInput
from core.ledger.models import Chain, Handover
from core.pages.views import download, download_attachment
from core.roles import EVERYONE
from design.jobs.models import Job
from plant.casts.models import Piece
from qc.certification import forms, seals, search, tracing
from qc.certification.models import Certificate, Comment, Seal
from qc.certification.packet import shelf
from qc.certification.timeline import Timeline

Reply = shape(
    Certificate,
    "piece number issued_at carrier supersedes reason",
    superseded=serializers.BooleanField(read_only=True),
    sha256=serializers.CharField(source="document.sha256", read_only=True),
)
CommentSerializer = shape(Comment, "piece text written_at waits", written_by=serializers.CharField(read_only=True))
SealSerializer = shape(Seal, "fingerprint subject issuer expires_at certificates ledger_key withdrawn")


class TimelineValueSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    text = serializers.CharField()
    was = serializers.CharField(allow_null=True)
    file = serializers.IntegerField(allow_null=True, help_text="Its id, for the route of the timeline’s files.")


class TimelineEventSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    who = serializers.CharField()
    name = serializers.CharField()
    sort = serializers.CharField(help_text="`added`, `changed`, `corrected` or `signed`.")
    reason = serializers.CharField(allow_blank=True)
    values = TimelineValueSerializer(many=True)
    event = serializers.CharField(source="entry.event")
    kind = serializers.CharField(source="entry.kind")
    record = serializers.IntegerField(source="entry.record_id")
    chain = serializers.CharField(source="entry.chain")
    number = serializers.IntegerField(source="entry.number")
    hash = serializers.CharField(source="entry.hash")


class FoundPieceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    serial = serializers.CharField()
    mark = serializers.CharField(source="revision.mark.name")
    job = serializers.IntegerField(source="cast.job_id")
    stage = serializers.CharField()


class PlantKeySerializer(serializers.Serializer[Any]):
    fingerprint = serializers.CharField()
    earlier = serializers.ListField(child=serializers.CharField(), help_text="Those it took over from, newest first.")


class PlantKey(generics.GenericAPIView[Any]):
    roles, serializer_class, filter_backends = EVERYONE, PlantKeySerializer, ()

    @extend_schema(summary="The key that signs the ledger and the packets")
    def get(self, request: Request) -> Response:
        return Response({"fingerprint": Chain.plant_key().fingerprint, "earlier": Handover.earlier_keys()})


class Document(FileView):
    model, queryset, roles = Certificate, Certificate.objects.none(), EVERYONE

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The certificate's PDF")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return download_attachment(self.get_object().document, "application/pdf")


class SignerFile(FileView):
    model, queryset, roles = Certificate, Certificate.objects.none(), EVERYONE

    @extend_schema(responses={(200, "application/octet-stream"): bytes}, summary="The certificate that signed the PDF")
    def get(self, request: Request, pk: int) -> HttpResponse:
        if seal := self.get_object().seal:
            return download(*seals.public_file(seal))
        raise exceptions.NotFound("This PDF is not signed.")


class Events(RecordView):
    model, queryset, roles, pagination_class = Piece, Piece.objects.none(), EVERYONE, None

    @extend_schema(responses=TimelineEventSerializer(many=True), summary="Everything that bears on a piece, in order")
    def get(self, request: Request, pk: int) -> Response:
        piece = self.get_object()
        return Response(TimelineEventSerializer(Timeline(piece, piece.job.system).events(), many=True).data)


class PieceFile(FileView):
    model, queryset, roles = Piece, Piece.objects.none(), EVERYONE

    @extend_schema(
        parameters=[OpenApiParameter("file", int, required=True)],
        responses={(200, "application/octet-stream"): bytes},
        summary="A file that the timeline names",
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        if attachment := tracing.file_of(self.get_object(), request.query_params.get("file", "")):
            return download_attachment(attachment)
        raise exceptions.NotFound("This piece's timeline names no such file.")


class Search(RecordView):
    model, queryset, roles, serializer_class = Piece, Piece.objects.none(), EVERYONE, FoundPieceSerializer

    @extend_schema(
        parameters=[OpenApiParameter("for", str, description="Marks, serial numbers, heats, or dates as 2026-03-17.")],
        responses=FoundPieceSerializer(many=True),
        summary="Find pieces",
    )
    def get(self, request: Request) -> Response:
        try:
            found = search.pieces(request.user, request.query_params.get("for", ""))
        except BadInput as error:
            raise exceptions.ValidationError({"for": [error.message]}) from None
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(found), many=True).data)


class Packet(FileView):
    model, queryset, roles, write_roles = Job, Job.objects.none(), EVERYONE, EVERYONE

    @extend_schema(responses={(200, "application/zip"): bytes}, summary="The job's packet, as it was last built")
    def get(self, request: Request, pk: int) -> FileResponse:
        if shelf.kept(job := self.get_object()):
            return shelf.download(job)
        raise exceptions.NotFound("No packet has been built for this job. POST here to build one.")

    @extend_schema(request=None, responses={202: RunSerializer}, summary="Build the job's packet")
    def post(self, request: Request, pk: int) -> Response:
        person: Any = request.user
        return Response(RunSerializer(shelf.order(person, self.get_object())).data, 202)


urlpatterns = [
    *collection(
        "certificates", Reply, filters=["piece", "piece__cast__job", "number"], related=["document", "successor"]
    ),
    path("certificates/<int:pk>/pdf/", Document.as_view()),
    path("certificates/<int:pk>/signer/", SignerFile.as_view()),
    action("certificates/<int:pk>/reissue/", Certificate, forms.ReissueForm, Reply),
    action("pieces/<int:pk>/shipping/", Piece, forms.ShipForm, Reply),
    path("pieces/<int:pk>/timeline/", Events.as_view()),
    path("pieces/<int:pk>/timeline/file/", PieceFile.as_view()),
    *collection("comments", CommentSerializer, filters=["piece", "waits"], related=["written_by"]),
    action("pieces/<int:pk>/comments/", Piece, forms.CommentForm, CommentSerializer),
    path("search/", Search.as_view()),
    path("jobs/<int:pk>/packet/", Packet.as_view()),
    path("key/", PlantKey.as_view()),
    *collection("signing-certificates", SealSerializer, filters=["withdrawn"]),
    action("signing-certificates/supply/", Seal, forms.SealForm, SealSerializer),
    action("signing-certificates/<int:pk>/withdraw/", Seal, forms.WithdrawSealForm, SealSerializer),
]
