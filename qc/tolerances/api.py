from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import FACT, CheckSerializer, request_shape, shape
from core.api.views import FileView, RecordView, action, collection
from core.pages.views import download_attachment
from core.roles import EVERYONE, STAFF
from design.jobs.models import Job
from plant.casts.models import Cast, Piece
from qc.tolerances import checks, questions
from qc.tolerances.defect_forms import DefectForm, PhotoForm
from qc.tolerances.forms import ChecklistForm, ExposureForm, InspectionForm, PrePourForm, QuestionsForm
from qc.tolerances.models import Checklist, Defect, Exposure, Inspection, Photo, PrePourInspection, Questions

_OF_PIECE = ["piece", "piece__cast", "piece__cast__job"]
ChecklistSerializer = shape(Checklist, "cast answers asked notes recorded_by recorded_at")
PrePourSerializer = shape(PrePourInspection, f"piece revision {' '.join(PrePourForm.names)} {FACT}")
InspectionSerializer = shape(Inspection, f"piece {' '.join(InspectionForm.names)} answers asked {FACT}")
DefectSerializer = shape(Defect, f"piece number face along across kind size width found_at notes {FACT}")
PhotoSerializer = shape(Photo, "defect content_type recorded_by recorded_at")
ExposureSerializer = shape(Exposure, "job kind recorded_by recorded_at")


class QuestionSerializer(serializers.Serializer[Any]):
    key = serializers.SerializerMethodField(help_text="The key under which it is answered.")
    text = serializers.CharField()
    family = serializers.CharField(allow_blank=True)
    answers = serializers.CharField(allow_blank=True)

    def get_key(self, row: dict[str, str]) -> str:
        return questions.key_of(row["text"])


class QuestionsSerializer(serializers.Serializer[Any]):
    pre_pour = QuestionSerializer(many=True)
    post_pour = QuestionSerializer(many=True)
    version = serializers.CharField(allow_blank=True, help_text="Send this back with a change.")


class QuestionsView(RecordView):
    """The checklists' questions."""

    model, serializer_class = Questions, QuestionsSerializer
    roles, write_roles = STAFF, QuestionsForm.roles()

    @extend_schema(operation_id="questions_retrieve", responses=QuestionsSerializer)
    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(Questions.objects.first() or {**questions.lists(), "version": ""}).data)

    @extend_schema(request=request_shape(QuestionsForm))
    def patch(self, request: Request) -> Response:
        return self.submit(QuestionsForm, None, 200)


class PhotoFile(FileView):
    """The photo or PDF, as it was uploaded."""

    model, roles, queryset = Photo, EVERYONE, Photo.objects.none()

    @extend_schema(responses={(200, kind): OpenApiTypes.BINARY for kind in ("image/*", "application/pdf")})
    def get(self, request: Request, pk: int) -> HttpResponse:
        photo = self.get_object()
        return download_attachment(photo.attachment, photo.content_type)


class FormChecksSerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField()
    checks = CheckSerializer(many=True)


class WalkSerializer(serializers.Serializer[Any]):
    answers = CheckSerializer(many=True, help_text="Of the last checklist. Empty if there is none.")
    pieces = FormChecksSerializer(many=True)


class Walk(RecordView):
    model, roles, serializer_class = Cast, STAFF, WalkSerializer

    @extend_schema(summary="The checklist's answers, and each piece's measurements in its form")
    def get(self, request: Request, pk: int) -> Response:
        cast = self.get_object()
        last = checks.last_checklist(cast)
        pieces = [{"piece": piece.pk, "checks": found} for piece, found in checks.forms_of(cast).items()]
        return Response(WalkSerializer({"answers": checks.answer_checks(last) if last else [], "pieces": pieces}).data)


class InspectionChecksSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    checks = CheckSerializer(many=True)


class DimensionsSerializer(serializers.Serializer[Any]):
    checks = CheckSerializer(many=True, help_text="Each item as it was last measured, or missing; and each defect.")
    inspections = InspectionChecksSerializer(many=True, help_text="What each measured, corrected ones too.")


class Dimensions(RecordView):
    model, roles, serializer_class = Piece, EVERYONE, DimensionsSerializer

    @extend_schema(summary="A piece's dimensions and defects against their limits")
    def get(self, request: Request, pk: int) -> Response:
        piece = self.get_object()
        each = [{"id": one.pk, "checks": checks.inspection_checks(one)} for one in piece.inspections.all()]
        return Response(DimensionsSerializer({"checks": checks.piece_checks(piece), "inspections": each}).data)


urlpatterns = [
    path("casts/<int:pk>/walk/", Walk.as_view()),
    path("pieces/<int:pk>/dimensions/", Dimensions.as_view()),
    *collection("checklists", ChecklistSerializer, filters=["cast", "cast__job"]),
    *collection("pre-pour-measurements", PrePourSerializer, filters=_OF_PIECE, form=PrePourForm),
    *collection("inspections", InspectionSerializer, filters=_OF_PIECE, form=InspectionForm),
    *collection("defects", DefectSerializer, filters=[*_OF_PIECE, "kind"], form=DefectForm),
    *collection("photos", PhotoSerializer, filters=["defect", "defect__piece"]),
    *collection("exposures", ExposureSerializer, filters=["job"]),
    path("questions/", QuestionsView.as_view()),
    path("photos/<int:pk>/file/", PhotoFile.as_view()),
    action("jobs/<int:pk>/exposures/", Job, ExposureForm, ExposureSerializer),
    action("casts/<int:pk>/checklists/", Cast, ChecklistForm, ChecklistSerializer),
    action("pieces/<int:pk>/pre-pour-measurements/", Piece, PrePourForm, PrePourSerializer),
    action("pieces/<int:pk>/inspections/", Piece, InspectionForm, InspectionSerializer),
    action("pieces/<int:pk>/defects/", Piece, DefectForm, DefectSerializer),
    action("defects/<int:pk>/photos/", Defect, PhotoForm, PhotoSerializer),
]
