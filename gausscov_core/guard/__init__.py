"""Our check of a finished selection: could a covariate be noise despite its P-value?

It changes no selection, and `guard=False` leaves it out. docs/method.md explains its steps, and
docs/calibration.md measures them. All its numbers are in `limits`, and its words in `doubts`.
"""
