"""Trouble that is reported as a message, without a traceback."""

from gausscov_io import InputError

__all__ = ["Damaged", "InputError", "Unavailable", "why_missing"]

# Libraries that are not installed everywhere.
_REASONS = {
    "glmnet": "the lasso needs python-glmnet, which is not installed. It has wheels for Python "
    "3.11 to 3.13 on x86-64 Linux and on macOS 14 or newer. Elsewhere, installing it "
    "needs a Fortran compiler",
}


class Damaged(InputError):
    """A stored file is not what was written."""


class Unavailable(Exception):
    """A dataset or a library cannot be had. The message gives the reason and the remedy."""


def why_missing(error: BaseException) -> str | None:
    """Return the reason and the remedy, if `error` says that such a library is absent."""
    return _REASONS.get(error.name or "") if isinstance(error, ModuleNotFoundError) else None
