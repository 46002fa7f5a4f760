"""Users' text on a terminal. It imports nothing, so that a message costs no start-up time."""


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
