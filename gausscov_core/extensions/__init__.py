"""What we add to the papers' selection. None of it runs unless an option or a kind of X asks."""
