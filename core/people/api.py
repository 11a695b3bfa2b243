from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import request_shape, shape, version
from core.api.views import RecordView, action, collection
from core.people.forms import OwnerForm, PasswordForm, PersonForm, PlantForm, RevokeForm
from core.people.models import Owner, Person, Plant
from core.roles import STAFF, Role

PersonSerializer = shape(Person, "username name role owner email is_active", version=version())
PlantSerializer = shape(Plant, "name time_zone units is_demo", version=version())


class ThePlant(RecordView):
    model, queryset, serializer_class, filter_backends = Plant, Plant.objects.none(), PlantSerializer, ()
    roles, write_roles = STAFF, PlantForm.roles()

    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(get_object_or_404(self.get_queryset())).data)

    @extend_schema(request=request_shape(PlantForm))
    def patch(self, request: Request) -> Response:
        return self.submit(PlantForm, get_object_or_404(self.get_queryset()), 200)


urlpatterns = [
    path("plant/", ThePlant.as_view()),
    action("password/", Person, PasswordForm, PersonSerializer),
    *collection(
        "people", PersonSerializer, filters=["role", "owner", "is_active"], form=PersonForm, roles=[Role.MANAGER]
    ),
    action("people/<int:pk>/revoke/", Person, RevokeForm, PersonSerializer),
    *collection("owners", shape(Owner, "name", version=version()), form=OwnerForm),
]
