"""Genotypes as candidates of a selection, packed or read in each pass."""
