"""Bytes in and out, the user's options, and the messages about them."""
