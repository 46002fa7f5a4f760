"""How often each procedure selects a false column without a warning, on each kind of data."""
