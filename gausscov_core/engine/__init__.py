"""The selection loops, with their options, P-values and compiled kernels."""
