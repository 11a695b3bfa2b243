"""Cure logs and maturity."""
