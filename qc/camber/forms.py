from core.pages.forms import FactForm
from qc.camber import services
from qc.camber.models import CamberReading


class CamberForm(FactForm):
    title = "Record camber and sweep"
    button = "Save the reading"
    service = services.record_camber
    subject_name = "piece"
    model = CamberReading
    names = ("camber", "sweep", "dunnage", "method", "measured_at", "in_sun")
