from core.api.serializers import FACT, shape, version
from core.api.views import action, collection
from design.rigs.forms import RigForm, TiltTestForm
from design.rigs.models import Rig, TiltTest

Test = shape(TiltTest, f"rig vehicle tested_on load gauge readings roll_stiffness {FACT}")

urlpatterns = [
    *collection("rigs", shape(Rig, " ".join(RigForm.names), version=version()), filters=["name"], form=RigForm),
    *collection("tilt-tests", Test, filters=["rig", "vehicle"], form=TiltTestForm),
    action("rigs/<int:pk>/tilt-tests/", Rig, TiltTestForm, Test),
]
