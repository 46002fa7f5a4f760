"""The Gaussian covariate method: select a covariate only if it beats pure noise.

The names in `__all__` are the public interface, and `__init__.pyi` lists them. Submodules are
internal. Each is imported when one of its names is first used, so nobody waits for the others.
"""

from importlib.util import find_spec

import lazy_loader

from gausscov_core.base.moved import keep_released_module_names

__version__ = "0.4.0"

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    """Return the public names that work here. `help` fetches each, and would stop at the others."""
    has_estimators = find_spec("sklearn") is not None
    return [name for name in __all__ if has_estimators or not name.startswith("GaussianCovariate")]


keep_released_module_names()
