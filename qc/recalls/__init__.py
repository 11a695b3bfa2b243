"""Holding every piece that a wrong pack, lot or instrument touched."""
