"""The `gausscov` command, and its reader as the function `read_table`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gausscov_cli.tables import read_table as read_table

__all__ = ["read_table"]


def __getattr__(name: str) -> Any:
    if name != "read_table":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from gausscov_cli.tables import read_table

    return read_table
