"""Where a release had these. Programs and pickles still find them here."""

from gausscov_io.tables import Table, read_table

__all__ = ["Table", "read_table"]
