"""Print the lower bounds of pyproject.toml as exact pins, for `make test-oldest`."""

import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"


def oldest_versions() -> list[str]:
    """Return a pin for each library that a user gets, with or without an extra."""
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    requirements = list(project["dependencies"])
    for extra, needed in project["optional-dependencies"].items():
        if extra not in ("dev", "test"):
            requirements += needed
    # The first bound is the library's. A later one belongs to an environment marker.
    return [requirement.replace(">=", "==", 1) for requirement in requirements]


if __name__ == "__main__":
    print("\n".join(oldest_versions()))
