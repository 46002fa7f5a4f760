"""One selection: its options and data, the loop, the stopping rule and the guard."""
