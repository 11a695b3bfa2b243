"""What every failed check becomes."""
