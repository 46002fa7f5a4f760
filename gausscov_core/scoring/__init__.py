"""The second seam of the selection loop: how candidates are scored."""
