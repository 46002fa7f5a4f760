"""Comparison studies: designs or datasets crossed with methods, on the replication's rules."""
