"""Read tables as people save them: bytes become a `Sheet`, and a sheet becomes X and y."""
