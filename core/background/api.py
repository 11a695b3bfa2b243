from typing import Any

from django.urls import path
from rest_framework import generics, serializers

from core.background.models import Run
from core.roles import EVERYONE


class RunSerializer(serializers.ModelSerializer[Run]):
    """Long work. Ask again until `status` is `done` or `failed`."""

    class Meta:
        model = Run
        fields = ["id", "title", "status", "share", "message", "url"]


class RunView(generics.RetrieveAPIView[Run]):
    roles, serializer_class, queryset = EVERYONE, RunSerializer, Run.objects.none()

    def get_queryset(self) -> Any:
        person: Any = self.request.user
        return Run.objects.filter(by=person)


urlpatterns = [path("runs/<int:pk>/", RunView.as_view())]
