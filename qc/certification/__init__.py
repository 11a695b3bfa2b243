"""Shipping a piece, and its certificate of compliance."""
