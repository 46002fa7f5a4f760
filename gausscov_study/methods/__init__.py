"""Selection methods, each one class with `select(X, y, rng)`."""
