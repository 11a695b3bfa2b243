from qc.tolerances.models.checklists import CHECKLIST, FINISH, Answer, Checklist, Questions
from qc.tolerances.models.defects import Defect, Exposure, Face, Kind, Photo
from qc.tolerances.models.measurements import Inspection, Measured, PrePourInspection

__all__ = [
    "CHECKLIST",
    "FINISH",
    "Answer",
    "Checklist",
    "Defect",
    "Exposure",
    "Face",
    "Inspection",
    "Kind",
    "Measured",
    "Photo",
    "PrePourInspection",
    "Questions",
]
