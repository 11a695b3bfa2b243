"""What is to be done next, and by whom."""
