"""Measure our extensions: errors under pure noise first, then power."""
