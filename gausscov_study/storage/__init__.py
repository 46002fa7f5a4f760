"""Paths, settings, plans and stored records. Nothing here computes a result."""
