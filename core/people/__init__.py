"""The plant, its people, and who may see what."""
