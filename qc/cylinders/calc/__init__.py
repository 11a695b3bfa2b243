"""Strength from breaks, its acceptance, and its statistics."""

from qc.cylinders.calc.acceptance import judge, judge_cores
from qc.cylinders.calc.sizes import SAMPLE_RATIOS, Ratios, as_standard_size
from qc.cylinders.calc.strength import Cylinder, correlates, strengths

__all__ = ["SAMPLE_RATIOS", "Cylinder", "Ratios", "as_standard_size", "correlates", "judge", "judge_cores", "strengths"]
