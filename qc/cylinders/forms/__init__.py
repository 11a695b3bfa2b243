from qc.cylinders.forms.breaks import BreaksForm, CoresForm, SetAsideForm, StrippingForm
from qc.cylinders.forms.history import ApproveSizesForm, PastResultForm, ReboundForm, SizePairForm
from qc.cylinders.forms.sets import SetForm, SetsForm

__all__ = [
    "ApproveSizesForm",
    "BreaksForm",
    "CoresForm",
    "PastResultForm",
    "ReboundForm",
    "SetAsideForm",
    "SetForm",
    "SetsForm",
    "SizePairForm",
    "StrippingForm",
]
