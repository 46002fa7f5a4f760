"""Files whose matrix is too large for a sheet, and stays packed or sparse."""
