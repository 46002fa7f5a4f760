"""Fits of the rival methods. None imports the selection loop, so a change to it reruns none."""
