"""Camber and sweep readings."""
