"""The one exception for mistakes that the user can correct."""


class InputError(ValueError):
    """Bad input. The message names the cause, and is shown without a traceback."""
