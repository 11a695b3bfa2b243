from django.db import models


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    ENGINEER = "engineer"
    MANAGER = "manager"
    OWNER = "owner"


EVERYONE = tuple(Role)
STAFF = (Role.TECHNICIAN, Role.ENGINEER, Role.MANAGER)
QC = (Role.TECHNICIAN, Role.ENGINEER)
"""Those who measure and sign hold points. Production does not sign off its own work."""
