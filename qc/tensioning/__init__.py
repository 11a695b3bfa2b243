"""Readings at the jack."""
