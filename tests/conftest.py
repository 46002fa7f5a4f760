import os
from pathlib import Path

import pytest

os.environ["GAUSSCOV_OFFLINE"] = "1"
# Tests run side by side, and their BLAS threads would fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
MIRROR = os.environ.pop("GAUSSCOV_DATA_MIRROR", None)


@pytest.fixture(scope="session")
def mirror():
    if not MIRROR:
        pytest.skip("GAUSSCOV_DATA_MIRROR is not set")
    return Path(MIRROR).resolve()
