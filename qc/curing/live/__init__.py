"""Live sensors: their keys, their readings and their alerts."""
