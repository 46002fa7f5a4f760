"""Planning, launching and following a run. Nothing here computes a result."""
