"""What was measured and signed."""
