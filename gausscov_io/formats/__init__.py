"""One module for each kind of table. `detection.read_sheet` chooses by a file's first bytes."""
