from qc.curing.models.curves import CheckingBreak, Curve, Readiness, StandIn
from qc.curing.models.logs import Assignment, CureLog, LogImport
from qc.curing.models.sensors import Alert, Sensor, SensorDay

__all__ = [
    "Alert",
    "Assignment",
    "CheckingBreak",
    "CureLog",
    "Curve",
    "LogImport",
    "Readiness",
    "Sensor",
    "SensorDay",
    "StandIn",
]
