"""Beds, instruments, strand packs and mixes."""
