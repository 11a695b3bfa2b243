"""Camber and sweep: what is due, what was read, and what is forecast."""
