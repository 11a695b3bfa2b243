"""What is planned and made."""
