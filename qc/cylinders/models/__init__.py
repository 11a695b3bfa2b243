from qc.cylinders.models.history import MixFact, PastResult, Rebound, SizeCorrelation, SizePair
from qc.cylinders.models.kinds import Curing, Purpose, SetKind, Size, size_names
from qc.cylinders.models.specimens import Broken, CoreTest, CylinderSet, StrengthTest, Stripping

__all__ = [
    "Broken",
    "CoreTest",
    "Curing",
    "CylinderSet",
    "MixFact",
    "PastResult",
    "Purpose",
    "Rebound",
    "SetKind",
    "Size",
    "SizeCorrelation",
    "SizePair",
    "StrengthTest",
    "Stripping",
    "size_names",
]
