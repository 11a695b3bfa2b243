"""Batches and their fresh tests."""
