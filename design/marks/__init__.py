"""A job's piece marks and their revisions."""
