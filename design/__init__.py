"""What a piece should be."""
