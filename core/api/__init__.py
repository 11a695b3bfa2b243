"""Building blocks for the REST API."""
