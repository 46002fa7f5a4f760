"""Genotypes as candidates, which stay packed, and the search among sex chromosomes."""
