from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import FileView, action, collection
from core.roles import STAFF
from plant.casts.api import CastSerializer
from plant.casts.models import Cast
from plant.stressing import forms, services, views
from plant.stressing.models import Sheet

Reply = shape(
    Sheet,
    f"cast number calibration pack other_packs {' '.join((*services.CHOICES, *services.BRIDLE))}"
    " status prepared_by prepared_at comments result",
    checks=CheckSerializer(many=True, read_only=True),
    approval=SignatureSerializer(read_only=True, allow_null=True),
)


class SheetDocument(FileView):
    model, queryset, roles = Sheet, Sheet.objects.none(), STAFF

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The stressing sheet's PDF")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return views.as_download(self.get_object())


urlpatterns = [
    *collection("sheets", Reply, filters=["cast", "status"], related=["approval"]),
    path("sheets/<int:pk>/pdf/", SheetDocument.as_view()),
    action("casts/<int:pk>/sheets/", Cast, forms.SheetForm, Reply),
    action("casts/<int:pk>/copy/", Cast, forms.CopyForm, CastSerializer),
    action("sheets/<int:pk>/submit/", Sheet, forms.SubmitForm, Reply),
    action("sheets/<int:pk>/approve/", Sheet, forms.ApproveForm, Reply),
    action("sheets/<int:pk>/return/", Sheet, forms.ReturnForm, Reply),
]
