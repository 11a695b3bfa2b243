"""Cylinder breaks."""
