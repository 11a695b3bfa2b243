"""Hauling rigs, with their roll stiffness."""
