"""Building blocks for pages: forms over services, the base template, the style sheet."""
