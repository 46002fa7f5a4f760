"""Where the workflow's own files are, in a checkout and in an installed wheel."""

import os
from pathlib import Path

PACKAGES = Path(__file__).resolve().parents[2]
_BUNDLED = PACKAGES / "gausscov_study" / "bundled"
IS_INSTALLED = _BUNDLED.is_dir()
WORKFLOW = _BUNDLED if IS_INSTALLED else PACKAGES
CONFIG = WORKFLOW / "config"
TEMPLATES = PACKAGES / "gausscov_study" / "report" / "templates"
REFERENCE = WORKFLOW / "results" / "reference"


def default_data_cache() -> Path:
    """Return the folder for downloads, which is never inside an installation."""
    if not IS_INSTALLED:
        return WORKFLOW / "data"
    cache_home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(cache_home) / "gausscov" / "data"
