"""The plant's own copies of specification profiles."""
