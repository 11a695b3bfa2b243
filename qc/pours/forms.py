from core.pages.forms import FactForm
from plant.casts.forms import PiecesField
from qc.pours import services
from qc.pours.models import Batch


class BatchForm(FactForm):
    title = "Log a batch"
    button = "Save the batch"
    service = services.log_batch
    subject_name = "cast"
    model = Batch
    names = (
        "ticket",
        "volume",
        "placed_at",
        "pieces",
        "slump",
        "air",
        "temperature",
        "unit_weight",
        "cementitious",
        "water",
    )
    headings = {"slump": "Fresh tests", "cementitious": "Batch weights"}
    pieces = PiecesField("Went into")

    def prepare(self) -> None:
        super().prepare()
        PiecesField.offer(self, self.parent)
