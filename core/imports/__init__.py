"""Importing records from a spreadsheet: a preview, then all or nothing."""
