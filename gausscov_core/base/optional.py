"""Libraries that the light installation leaves out."""

from collections.abc import Iterator
from contextlib import contextmanager

# The name to install, by the name that is imported.
_DISTRIBUTIONS = {
    "matplotlib": "matplotlib",
    "networkx": "networkx",
    "pandas": "pandas",
    "pyarrow": "pyarrow",
    "sklearn": "scikit-learn",
}


@contextmanager
def libraries_for(purpose: str) -> Iterator[None]:
    """Turn the failed import of such a library into an error that says what to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        distribution = _DISTRIBUTIONS.get((error.name or "").partition(".")[0])
        if distribution is None:
            raise
        raise ModuleNotFoundError(
            f"{purpose} needs {distribution}. Run: pip install {distribution}", name=error.name
        ) from None
