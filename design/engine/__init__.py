"""The mechanics of a piece from release until it is set on its bearings. Pure: no database and no clock."""

from design.engine.camber import predicted_camber
from design.engine.catalogue import section_names, standard_section
from design.engine.mark import Concrete, Handling, Hauling, Lifting, Mark, Measured, Reinforcement, Storage
from design.engine.markfile import parse_mark
from design.engine.result import MarkResult, check_mark
from design.engine.search import Search, find_handling
from design.engine.sections import Family, Section
from design.engine.strands import STRAND_MODULUS, STRAND_SIZES, Row, Strand

__all__ = [
    "STRAND_MODULUS",
    "STRAND_SIZES",
    "Concrete",
    "Family",
    "Handling",
    "Hauling",
    "Lifting",
    "Mark",
    "MarkResult",
    "Measured",
    "Reinforcement",
    "Row",
    "Search",
    "Section",
    "Storage",
    "Strand",
    "check_mark",
    "find_handling",
    "parse_mark",
    "predicted_camber",
    "section_names",
    "standard_section",
]
