"""Trouble that is reported as a message, without a traceback."""


class InputError(ValueError):
    """Bad input. The message names the cause."""


class Damaged(InputError):
    """A stored file is not what was written."""


class Unavailable(Exception):
    """A dataset or a library cannot be had. The message gives the reason and the remedy."""
