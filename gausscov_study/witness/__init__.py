"""Recompute the claims by code that shares nothing with the fast method or with our baselines.

A witness reads the published data itself, and takes its settings from the papers and not from
`config/experiments.yaml`. It returns what the experiment returns, under the same keys.
"""
