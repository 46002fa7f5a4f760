"""Experiments return measurements. None of them sees a printed value."""
