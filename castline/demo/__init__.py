"""The demo plant. Everything in it is made up, and is entered through the same services as real work."""

from castline.demo.plant import build

__all__ = ["build"]
