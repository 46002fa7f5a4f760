"""The `gausscov` command and the reader for users' tables."""
