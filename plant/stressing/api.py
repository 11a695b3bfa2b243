from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import FileView, RecordView, action, collection
from core.roles import STAFF
from plant.casts.api import CastSerializer
from plant.casts.models import Cast
from plant.stressing import comparing, forms, services, views
from plant.stressing.checks import do_not_pull
from plant.stressing.models import Sheet

Reply = shape(
    Sheet,
    f"cast number calibration pack other_packs {' '.join((*services.CHOICES, *services.BRIDLE))}"
    " status prepared_by prepared_at comments plan result",
    checks=CheckSerializer(many=True, read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)


class SheetDifferenceSerializer(serializers.Serializer[Any]):
    what = serializers.CharField(source="label")
    before = serializers.CharField()
    after = serializers.CharField()


class SheetReviewSerializer(serializers.Serializer[Any]):
    do_not_pull = serializers.ListField(child=serializers.CharField(), help_text="Empty if nothing stands in the way.")
    compared_with = serializers.IntegerField(allow_null=True, help_text="The last sheet that was signed.")
    differences = SheetDifferenceSerializer(many=True)


class SheetReview(RecordView):
    model, queryset, roles = Sheet, Sheet.objects.none(), STAFF

    @extend_schema(responses=SheetReviewSerializer, summary="Whether it may be pulled to today, and what is new in it")
    def get(self, request: Request, pk: int) -> Response:
        sheet = self.get_object()
        before = comparing.last_signed(sheet)
        found = {
            "do_not_pull": do_not_pull(sheet),
            "compared_with": before.pk if before else None,
            "differences": comparing.differences(before, sheet) if before else [],
        }
        return Response(SheetReviewSerializer(found).data)


class SheetDocument(FileView):
    model, queryset, roles = Sheet, Sheet.objects.none(), STAFF

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The stressing sheet's PDF")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.as_download(self.get_object())


urlpatterns = [
    *collection("sheets", Reply, filters=["cast", "cast__job", "packs", "status"], related=["approval"]),
    path("sheets/<int:pk>/review/", SheetReview.as_view()),
    path("sheets/<int:pk>/pdf/", SheetDocument.as_view()),
    action("casts/<int:pk>/sheets/", Cast, forms.SheetForm, Reply),
    action("casts/<int:pk>/copy/", Cast, forms.CopyForm, CastSerializer),
    action("sheets/<int:pk>/submit/", Sheet, forms.SubmitForm, Reply),
    action("sheets/<int:pk>/approve/", Sheet, forms.ApproveForm, Reply),
    action("sheets/<int:pk>/return/", Sheet, forms.ReturnForm, Reply),
]
