"""A table's cells: its header, its numerals, and the sheet that holds them."""
