"""Owners' specifications, as data.

`rules/TOPIC.toml` says what each rule is; `profiles/NAME/TOPIC.toml` gives the values in which a profile differs
from its parent, each with its source.
"""

from design.specs.profile import DEFAULT, Profile, Rule, catalogue, load, names

__all__ = ["DEFAULT", "Profile", "Rule", "catalogue", "load", "names"]
