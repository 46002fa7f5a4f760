"""Planning, launching and storing a run. Nothing here computes a result."""
