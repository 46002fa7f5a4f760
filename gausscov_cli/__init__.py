"""The `gausscov` command: one module for each command, with options in and text out."""

import lazy_loader

# `read_table` is `gausscov_io`'s, and was first released here.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__, submod_attrs={"tables": ["read_table"]}
)
