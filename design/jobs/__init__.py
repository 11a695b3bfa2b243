"""Jobs: an owner's order, made to one specification."""
