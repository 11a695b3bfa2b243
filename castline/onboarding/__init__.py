"""Bringing in the spreadsheets that a plant already has."""
