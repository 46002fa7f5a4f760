"""Printed values, and the verdicts on them."""
