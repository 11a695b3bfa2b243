"""Casts and their pieces."""
