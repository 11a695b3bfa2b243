"""What each hold point needs."""
