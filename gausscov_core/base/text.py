"""Users' text on a terminal. It imports nothing, so that a message costs no start-up time."""


def printable(text: str) -> str:
    """Return the text with control characters spelt out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
