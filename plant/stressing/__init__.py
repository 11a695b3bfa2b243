"""Stressing sheets."""
