"""Rows that are weighted or dependent. This is our extension: whiten them, and select as always."""
