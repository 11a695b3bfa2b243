from dataclasses import asdict
from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.serializers import shape, version
from core.api.views import RecordView, action, collection
from core.roles import STAFF
from design import specs
from design.profiles.forms import ProfileForm, RuleForm
from design.profiles.models import OwnProfile

Reply = shape(OwnProfile, "name full_name edition base changes in_use", version=version())


class RuleSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.JSONField(allow_null=True, help_text="A number, a word, true or false, or a tolerance's bands.")
    measure = serializers.CharField(allow_null=True)
    clause = serializers.CharField(allow_blank=True)
    edition = serializers.CharField(allow_blank=True)


class ProfileSerializer(serializers.Serializer[Any]):
    """A specification with every rule. A rule whose value is null sets no limit."""

    name = serializers.CharField()
    title = serializers.CharField()
    edition = serializers.CharField()
    rules = RuleSerializer(many=True)

    def to_representation(self, instance: specs.Profile) -> dict[str, Any]:
        rules = [
            {"key": key, "label": one.label, "measure": one.measure and one.measure.name.lower()}
            | asdict(instance.rules[key])
            for key, one in specs.catalogue().items()
        ]
        return {"name": instance.name, "title": instance.title, "edition": instance.edition, "rules": rules}


class Values(RecordView):
    model, queryset, roles = OwnProfile, OwnProfile.objects.none(), STAFF

    @extend_schema(responses=ProfileSerializer, summary="Every rule of the plant's own specification")
    def get(self, request: Request, pk: int) -> Response:
        return Response(ProfileSerializer(self.get_object().profile).data)


class Shipped(APIView):
    roles = STAFF

    @extend_schema(responses=ProfileSerializer(many=True), summary="The shipped specifications")
    def get(self, request: Request) -> Response:
        return Response([ProfileSerializer(specs.load(name)).data for name in specs.names()])


urlpatterns = [
    *collection("specifications", Reply, filters=["name", "base", "in_use"], form=ProfileForm),
    action("specifications/<int:pk>/rules/", OwnProfile, RuleForm, Reply),
    path("specifications/<int:pk>/values/", Values.as_view()),
    path("specifications/shipped/", Shipped.as_view()),
]
