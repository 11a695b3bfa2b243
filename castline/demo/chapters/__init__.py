"""What each part adds to the demo's story, so that every page has something to show."""
