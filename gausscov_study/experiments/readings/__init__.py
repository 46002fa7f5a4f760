"""Second readings of the papers. They are evidence for a cause, and no verdict rests on them."""
