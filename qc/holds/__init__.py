"""The pre-pour, release and shipping hold points."""
