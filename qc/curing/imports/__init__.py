"""Importing a logger file: read it, ask, preview, then save."""
