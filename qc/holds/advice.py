"""What to do, in plain words, about each part of a hold point, and whose job it is."""

from core.roles import QC, STAFF, Role

_TECHNICIAN, _ENGINEER = (Role.TECHNICIAN,), (Role.ENGINEER,)

BY_PART: dict[str, tuple[str, tuple[Role, ...]]] = {
    "Design": ("Bring the cast up to the approved design", STAFF),
    "Mix": ("Get the mix approved and current", _ENGINEER),
    "Stressing sheet": ("Get a current stressing sheet approved", STAFF),
    "Strand pack": ("See to the strand pack and its mill certificate", STAFF),
    "Strand readings": ("Enter the strand readings", _TECHNICIAN),
    "Materials": ("Replace the recalled materials", STAFF),
    "Checklist": ("Fill in the pre-pour checklist", _TECHNICIAN),
    "Pre-pour": ("Sign pre-pour first", _TECHNICIAN),
    "Pour": ("Log the batches", _TECHNICIAN),
    "Cure": ("Upload the cure log", _TECHNICIAN),
    "Cylinders": ("Break the release cylinders", _TECHNICIAN),
    "Maturity in place of cylinders": ("Renew the maturity stand-in, or break cylinders", _ENGINEER),
    "As built": ("Review the as-built checks", QC),
    "Release": ("Sign release first", _TECHNICIAN),
    "Strength": ("Show the design strength", _TECHNICIAN),
    "Concrete": ("Complete the fresh tests", _TECHNICIAN),
    "Dimensions": ("Record the dimensions", _TECHNICIAN),
    "Camber and sweep": ("Record camber and sweep", _TECHNICIAN),
    "Age": ("Wait until it is old enough", ()),
    "Design revision": ("Review the piece against its revised design", _ENGINEER),
    "Lifting as built": ("Review the as-built checks", QC),
    "Load": ("Plan the load", (Role.TECHNICIAN, Role.MANAGER)),
    "Conditions": ("Plan the load that the engineer tried", (Role.TECHNICIAN, Role.MANAGER)),
    "Hauling as built": ("Find a rig and supports that hold", STAFF),
    "Owner's stamp": ("Stamp for shipment", (Role.OWNER,)),
    "Non-conformances": ("Settle the non-conformances", _ENGINEER),
}
BY_CHECK: dict[str, tuple[str, tuple[Role, ...]]] = {
    "load.day": ("Wait for the day of shipping", ()),
    "alive": ("Lay out its recast", STAFF),
}


def advice(title: str, first_lacking: str) -> tuple[str, tuple[Role, ...]]:
    """No roles where only time will do it."""
    return BY_CHECK.get(first_lacking) or BY_PART.get(title, (f"See to: {title.lower()}", QC))
