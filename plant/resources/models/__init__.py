from plant.resources.models.beds import Bed
from plant.resources.models.instruments import Calibration, Instrument, Kind
from plant.resources.models.materials import FIT_CONDITIONS, Condition, Lot, Material, Pack
from plant.resources.models.mixes import Mix

__all__ = ["FIT_CONDITIONS", "Bed", "Calibration", "Condition", "Instrument", "Kind", "Lot", "Material", "Mix", "Pack"]
