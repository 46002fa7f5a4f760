"""Pictures of results. Each function returns its axes."""
