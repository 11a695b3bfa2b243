from rest_framework import serializers

from core.api.serializers import shape, version
from core.api.views import action, collection
from design.jobs.models import Job
from plant.casts import forms
from plant.casts.models import Cast, Piece

CastSerializer = shape(
    Cast,
    "job bed mix pour_date gap lead stage cleared_at poured_at released_at pieces",
    number=serializers.CharField(read_only=True),
    version=version(),
)
PieceSerializer = shape(
    Piece,
    "serial cast revision place start stage shipped_at",
    job=serializers.IntegerField(source="cast.job_id", read_only=True),
    mark=serializers.CharField(source="revision.mark.name", read_only=True),
)

urlpatterns = [
    *collection("casts", CastSerializer, filters=["job", "bed", "stage"], related=["pieces"]),
    *collection(
        "pieces", PieceSerializer, filters=["cast", "cast__job", "stage", "serial"], related=["cast", "revision__mark"]
    ),
    action("jobs/<int:pk>/casts/", Job, forms.CastForm, CastSerializer),
    action("casts/<int:pk>/change/", Cast, forms.ChangeCastForm, CastSerializer),
    action("casts/<int:pk>/cancel/", Cast, forms.CancelForm, CastSerializer),
]
