from qc.cylinders.services.breaks import record_breaks, record_cores, record_stripping, set_aside, to_set_aside
from qc.cylinders.services.history import approve_sizes, record_past_result, record_rebound, record_size_pair
from qc.cylinders.services.sets import correct_set, make_sets

__all__ = [
    "approve_sizes",
    "correct_set",
    "make_sets",
    "record_breaks",
    "record_cores",
    "record_past_result",
    "record_rebound",
    "record_size_pair",
    "record_stripping",
    "set_aside",
    "to_set_aside",
]
