"""Inspection before and after the pour: checklists, dimensions and defects."""
