"""What is to be done next, and by whom.

Each part's `due(roles)` gives every alert, and does not look for other work that none of `roles` may do.
"""
