from rest_framework import serializers

from core.api.serializers import FACT, SignatureSerializer, shape
from core.api.views import action, collection
from core.imports.routes import import_action
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.cylinders import forms, imports, models

_BROKEN = f"purpose broken_at machine breaks {FACT}"
Reply = shape(
    models.StrengthTest,
    f"cast {_BROKEN} curing correlation ratios signature forecast forecast_low warns",
    strength=serializers.FloatField(read_only=True),
)
SetReply = shape(
    models.CylinderSet,
    f"cast number {' '.join(forms.SetForm.names)} due_at {FACT}",
    labels=serializers.ListField(child=serializers.CharField(), read_only=True),
)
CoresReply = shape(models.CoreTest, f"piece {_BROKEN}")
StrippingReply = shape(models.Stripping, f"cast stripped_at {FACT}")
SizesReply = shape(
    models.SizeCorrelation,
    "mix ratios",
    signature=SignatureSerializer(read_only=True),
    lapsed=serializers.BooleanField(read_only=True),
)

urlpatterns = [
    *collection("strength-tests", Reply, filters=["cast", "purpose"], related=["cast__job"], form=forms.BreaksForm),
    action("casts/<int:pk>/strength-tests/", Cast, forms.BreaksForm, Reply),
    action("strength-tests/<int:pk>/set-aside/", models.StrengthTest, forms.SetAsideForm, Reply),
    import_action("strength-tests/import/", imports.BreaksImport),
    *collection("cylinder-sets", SetReply, filters=["cast"], form=forms.SetForm),
    action("casts/<int:pk>/cylinder-sets/", Cast, forms.SetsForm, SetReply),
    *collection("core-tests", CoresReply, filters=["piece"], form=forms.CoresForm),
    action("casts/<int:pk>/core-tests/", Cast, forms.CoresForm, CoresReply),
    *collection("strippings", StrippingReply, filters=["cast"], form=forms.StrippingForm),
    action("casts/<int:pk>/stripping/", Cast, forms.StrippingForm, StrippingReply),
    *collection("size-correlations", SizesReply, filters=["mix"], related=["signature"]),
    action("mixes/<int:pk>/size-correlations/", Mix, forms.ApproveSizesForm, SizesReply),
]
for name, importer in imports.OF_A_MIX.items():
    form = importer.form
    reply = shape(form.model, f"mix {' '.join(form.names)} {FACT}")
    urlpatterns += [
        *collection(f"{name}s", reply, filters=["mix"], form=form),
        action(f"mixes/<int:pk>/{name}s/", Mix, form, reply),
        import_action(f"mixes/<int:pk>/{name}s/import/", importer, Mix),
    ]
