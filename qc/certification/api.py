from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from core.api.serializers import shape
from core.api.views import FileView, action, collection
from core.pages.views import download_attachment
from core.roles import EVERYONE
from plant.casts.models import Piece
from qc.certification.forms import ShipForm
from qc.certification.models import Certificate

Reply = shape(
    Certificate,
    "piece number issued_at carrier",
    sha256=serializers.CharField(source="document.sha256", read_only=True),
)


class Document(FileView):
    model, queryset, roles = Certificate, Certificate.objects.none(), EVERYONE

    @extend_schema(responses={(200, "application/pdf"): bytes}, summary="The certificate's PDF")
    def get(self, request: Request, pk: int) -> HttpResponse:
        return download_attachment(self.get_object().document, "application/pdf")


urlpatterns = [
    *collection("certificates", Reply, filters=["piece"], related=["document"]),
    path("certificates/<int:pk>/pdf/", Document.as_view()),
    action("pieces/<int:pk>/shipping/", Piece, ShipForm, Reply),
]
