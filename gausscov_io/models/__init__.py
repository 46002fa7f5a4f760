"""Saved models. docs/command-line.md describes the format."""
