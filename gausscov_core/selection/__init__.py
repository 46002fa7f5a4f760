"""The papers' selection: its data, its loop, its stopping rule and its result."""
