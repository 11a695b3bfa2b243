from core.api.serializers import FACT, shape
from core.api.views import action, collection
from plant.stressing.models import Sheet
from qc.tensioning.forms import ReadingForm, TemperaturesForm
from qc.tensioning.models import StrandReading, Temperatures

ReadingSerializer = shape(StrandReading, f"sheet temperatures read_at {' '.join(ReadingForm.names)} {FACT}")
TemperaturesSerializer = shape(Temperatures, f"sheet strand concrete {FACT}")

urlpatterns = [
    *collection("strand-readings", ReadingSerializer, filters=["sheet", "strand"], form=ReadingForm),
    *collection("temperatures", TemperaturesSerializer, filters=["sheet"], form=TemperaturesForm),
    action("sheets/<int:pk>/strand-readings/", Sheet, ReadingForm, ReadingSerializer),
    action("sheets/<int:pk>/temperatures/", Sheet, TemperaturesForm, TemperaturesSerializer),
]
