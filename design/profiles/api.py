from core.api.serializers import shape, version
from core.api.views import action, collection
from design.profiles.forms import ProfileForm, RuleForm
from design.profiles.models import OwnProfile

Reply = shape(OwnProfile, "name full_name edition base changes in_use", version=version())

urlpatterns = [
    *collection("specifications", Reply, filters=["name", "in_use"], form=ProfileForm),
    action("specifications/<int:pk>/rules/", OwnProfile, RuleForm, Reply),
]
