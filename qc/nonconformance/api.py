from rest_framework import serializers

from core.api.serializers import CheckSerializer, SignatureSerializer, shape
from core.api.views import action, collection
from plant.casts.models import Cast
from qc.nonconformance import forms
from qc.nonconformance.models import NonConformance

Reply = shape(
    NonConformance,
    "cast pieces title description stops status raised_at disposition grounds cause corrective_action repair"
    " reinspection closed_at",
    number=serializers.CharField(read_only=True),
    checks=CheckSerializer(many=True, read_only=True),
    decided=SignatureSerializer(read_only=True, allow_null=True),
    reinspected=SignatureSerializer(read_only=True, allow_null=True),
)

urlpatterns = [
    *collection(
        "nonconformances", Reply, filters=["status", "cast", "pieces"], related=["pieces", "decided", "reinspected"]
    ),
    action("casts/<int:pk>/nonconformances/", Cast, forms.RaiseForm, Reply),
    action("nonconformances/<int:pk>/disposition/", NonConformance, forms.DispositionForm, Reply),
    action("nonconformances/<int:pk>/repair/", NonConformance, forms.RepairForm, Reply),
    action("nonconformances/<int:pk>/reinspection/", NonConformance, forms.ReinspectionForm, Reply),
]
