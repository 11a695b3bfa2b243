from core.api.serializers import shape, version
from core.api.views import action, collection
from core.people.forms import OwnerForm, PersonForm, RevokeForm
from core.people.models import Owner, Person
from core.roles import Role

PersonSerializer = shape(Person, "username name role owner email is_active", version=version())

urlpatterns = [
    *collection("people", PersonSerializer, filters=["role"], form=PersonForm, roles=[Role.MANAGER]),
    action("people/<int:pk>/revoke/", Person, RevokeForm, PersonSerializer),
    *collection("owners", shape(Owner, "name", version=version()), form=OwnerForm),
]
