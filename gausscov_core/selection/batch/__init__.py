"""Many least-squares selections on one X: one for each node of a graph, or each pair of rows.

They are the selections of `selection.loop`, with none of its options but alpha and nu.
"""
