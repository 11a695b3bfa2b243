from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from castline.dashboard.day import Day
from castline.dashboard.todo import holds
from castline.dashboard.todo.setup import setting_up
from core.api.views import RecordView
from core.roles import EVERYONE
from plant.casts.models import Piece


class TodoSerializer(serializers.Serializer[Any]):
    words = serializers.CharField()
    about = serializers.CharField(allow_blank=True)
    page = serializers.CharField(source="url", help_text="Where on the site it is done.")
    alert = serializers.BooleanField()


class Todos(RecordView):
    """What the home page shows this person: the alerts, then what is next for them."""

    model, roles, serializer_class, pagination_class = Piece, EVERYONE, TodoSerializer, None
    filter_backends = ()

    @extend_schema(responses=TodoSerializer(many=True))
    def get(self, request: Request) -> Response:
        person: Any = request.user
        if person.at_plant:
            day = Day(person)
            steps = [*day.alerts, *(step for step in setting_up() if step.is_for(person)), *day.mine]
        else:
            steps = list(holds.for_owner(person))
        return Response(TodoSerializer(steps, many=True).data)


urlpatterns = [path("todo/", Todos.as_view())]
